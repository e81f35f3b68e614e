// SPDX-License-Identifier: GPL-2.0-only

#include "orn-message-matcher.h"

#include "orn-job-waits.h"

#include <algorithm>
#include <queue>

namespace ns3
{

OrnMessageMatcher::OrnMessageMatcher(OrnTraceBuilder& trace)
    : m_trace(trace)
{
}

uint32_t
OrnMessageMatcher::AddSend(uint64_t id, uint32_t src, uint32_t dst, uint64_t tag, uint64_t bytes)
{
    const uint32_t operation = m_trace.Job().AddTransfer({id, src, dst, bytes});
    m_messages.push_back({tag, bytes, src, dst, operation, true});
    if (bytes == 0 || src == dst)
    {
        m_trace.Tally("messages of no bytes or to their own source end as they start");
    }
    return operation;
}

uint32_t
OrnMessageMatcher::AddReceive(uint32_t src, uint32_t dst, uint64_t tag, uint64_t bytes)
{
    const uint32_t operation = m_trace.Job().AddJoin(dst);
    m_messages.push_back({tag, bytes, src, dst, operation, false});
    m_used.at((src == ANY_SOURCE ? 1 : 0) + (tag == ANY_TAG ? 2 : 0)) = true;
    if (src == ANY_SOURCE || tag == ANY_TAG)
    {
        m_trace.Tally("receives with a wildcard are matched before the run, as if messages took "
                      "no time");
    }
    return operation;
}

OrnMessageMatcher::Entry
OrnMessageMatcher::GetEntry(uint32_t index, size_t wildcards) const
{
    const Message& message = m_messages[index];
    return {message.dst,
            (wildcards & 1) != 0 ? ANY_SOURCE : message.src,
            (wildcards & 2) != 0 ? ANY_TAG : message.tag,
            message.age,
            index};
}

void
OrnMessageMatcher::ListSend(uint32_t index, bool listed)
{
    for (size_t wildcards = 0; wildcards < m_used.size(); ++wildcards)
    {
        if (m_used[wildcards] && listed)
        {
            m_sends.insert(GetEntry(index, wildcards));
        }
        else if (m_used[wildcards])
        {
            m_sends.erase(GetEntry(index, wildcards));
        }
    }
}

// Returns the message's partner, or ORN_NONE if it has to wait for one.
uint32_t
OrnMessageMatcher::Post(uint32_t index)
{
    Message& message = m_messages[index];
    message.age = m_posted++;
    const std::set<Entry>& others = message.send ? m_receives : m_sends;
    std::pair<uint32_t, uint32_t> oldest{ORN_NONE, ORN_NONE};
    for (size_t wildcards = 0; wildcards < (message.send ? m_used.size() : 1); ++wildcards)
    {
        const auto [dst, src, tag, age, self] = GetEntry(index, wildcards);
        const auto first = others.lower_bound({dst, src, tag, 0, 0});
        if (first != others.end() && *first < Entry{dst, src, tag, age, self})
        {
            oldest = std::min(oldest, {std::get<3>(*first), std::get<4>(*first)});
        }
    }
    message.partner = oldest.second;
    if (message.partner != ORN_NONE)
    {
        m_messages[message.partner].partner = index;
        if (message.send)
        {
            m_receives.erase(GetEntry(message.partner, 0));
        }
        else
        {
            ListSend(message.partner, false);
        }
    }
    else if (message.send)
    {
        ListSend(index, true);
    }
    else
    {
        m_receives.insert(GetEntry(index, 0));
    }
    return message.partner;
}

std::vector<uint32_t>
OrnMessageMatcher::Rehearse()
{
    const OrnWorkload& job = m_trace.Job();
    std::vector<uint32_t> messageOf(job.operations.size(), ORN_NONE);
    for (uint32_t i = 0; i < m_messages.size(); ++i)
    {
        messageOf[m_messages[i].operation] = i;
    }
    // A time, whether it is a start, and an operation. With ends first, ties go by the file's
    // order.
    using Event = std::tuple<int64_t, bool, uint32_t>;
    std::priority_queue<Event, std::vector<Event>, std::greater<>> events;
    OrnJobWaits waits(job);
    std::vector<uint32_t> freed = waits.GetRoots();
    std::vector<uint32_t> order;
    for (int64_t nowPs = 0; !freed.empty() || !events.empty();)
    {
        for (const uint32_t operation : freed)
        {
            events.emplace(nowPs, true, operation);
        }
        freed.clear();
        const auto [timePs, starts, operation] = events.top();
        events.pop();
        nowPs = std::min(timePs, ORN_LATEST_JOB_PS);
        waits.Report(operation, starts ? OrnWait::START : OrnWait::END, freed);
        if (!starts)
        {
            continue;
        }
        order.push_back(operation);
        const uint32_t index = messageOf[operation];
        if (index == ORN_NONE || m_messages[index].send)
        {
            events.emplace(nowPs + job.operations[operation].computePs, false, operation);
        }
        if (index != ORN_NONE && Post(index) != ORN_NONE)
        {
            const Message& message = m_messages[index];
            const uint32_t receive = message.send ? message.partner : index;
            events.emplace(nowPs + 1, false, m_messages[receive].operation);
        }
    }
    return order;
}

// A join starts only as it ends, so a receive whose start is waited for needs a join for that too.
void
OrnMessageMatcher::SplitReceives()
{
    OrnWorkload& job = m_trace.Job();
    std::vector<uint32_t> posting(job.operations.size(), ORN_NONE);
    for (const OrnWait& wait : job.waits)
    {
        if (wait.until == OrnWait::START && posting[wait.other] == ORN_NONE &&
            job.operations[wait.other].kind == OrnOperation::Kind::JOIN)
        {
            posting[wait.other] = job.AddJoin(job.operations[wait.other].host);
            job.operations.back().id = job.operations[wait.other].id;
        }
    }
    for (OrnWait& wait : job.waits)
    {
        if (wait.until == OrnWait::START && posting[wait.other] != ORN_NONE)
        {
            wait.other = posting[wait.other];
        }
        if (posting[wait.operation] != ORN_NONE)
        {
            wait.operation = posting[wait.operation];
        }
    }
    for (uint32_t receive = 0; receive < posting.size(); ++receive)
    {
        if (posting[receive] != ORN_NONE)
        {
            job.AddWait(receive, posting[receive]);
        }
    }
}

void
OrnMessageMatcher::Link()
{
    for (const Message& message : m_messages)
    {
        if (message.send)
        {
            m_trace.Tally("sends that no receive matches are sent all the same",
                          message.partner == ORN_NONE ? 1 : 0);
            continue;
        }
        if (message.partner == ORN_NONE)
        {
            const bool wildcards = m_used[1] || m_used[2] || m_used[3];
            m_trace.Refuse(
                message.operation,
                "is a receive without a send: no message is left from " +
                    (message.src == ANY_SOURCE ? "any rank"
                                               : "rank " + std::to_string(message.src)) +
                    " with " +
                    (message.tag == ANY_TAG ? "any tag" : "tag " + std::to_string(message.tag)) +
                    (wildcards ? "; a receive with a wildcard may have taken it" : ""));
        }
        const Message& send = m_messages[message.partner];
        m_trace.Job().AddWait(message.operation, send.operation);
        m_trace.Tally("receives that differ in size from their sends get what was sent",
                      message.bytes != send.bytes ? 1 : 0);
    }
}

std::vector<uint32_t>
OrnMessageMatcher::Match()
{
    std::vector<uint32_t> order = Rehearse();
    const bool stalled = order.size() < m_trace.Job().operations.size();
    // After a stall, pairing what is left tells a missing send from a cycle.
    for (uint32_t i = 0; i < m_messages.size(); ++i)
    {
        if (m_messages[i].age == ORN_NONE)
        {
            Post(i);
        }
    }
    SplitReceives();
    Link();
    if (stalled)
    {
        m_trace.Check();
    }
    m_messages = std::vector<Message>();
    return order;
}

} // namespace ns3
