// SPDX-License-Identifier: GPL-2.0-only

#include "orn-end-to-end.h"

#include "orn-short-first.h"

#include "ns3/boolean.h"
#include "ns3/orn-type-names.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3
{

namespace
{

const OrnAlias g_endToEndAlias("end-to-end", OrnEndToEndFlowControl::GetTypeId());

/// A signal that asks for a credit, or the timer for one. A credit is twice the low 31 bits of a
/// limit.
constexpr uint32_t CREDIT_REQUEST = 1;
/// Far below the difference that 31 bits can tell.
constexpr uint32_t MAX_CREDIT_WINDOW = 1U << 28;
/// Less would make credits a large part of the traffic.
constexpr uint32_t MIN_SHARE = 8;
/// Credits for so many cells cost 3% of the traffic.
constexpr uint32_t SHORT_BURST = 32;
/// A source that has been silent for more epochs is taken to start a new flow.
constexpr uint32_t SILENT_EPOCHS = 16;
constexpr uint32_t MAX_BACKOFF = 64;
/// After so many requests in vain the destination is taken for dead, and its cells are let go.
constexpr uint32_t MAX_REQUESTS = 1024;

/// @return the ticks of the slowest in a sample of a routing's paths, where there are no queues
uint64_t
SampleOneWayTicks(const OrnControlPlane& plane)
{
    const OrnRouting& routing = plane.GetRouting();
    const OrnSchedule& schedule = routing.GetSchedule();
    const uint32_t nodes = schedule.GetNNodes();
    const uint64_t delay = plane.GetDelayTicks();
    uint64_t longest = 1;
    for (uint64_t sample = 0; sample < 1024; sample += 4)
    {
        const OrnNodeId src(OrnBelow(OrnMix(sample), nodes));
        const OrnNodeId dst((src + 1 + OrnBelow(OrnMix(sample + 1), nodes - 1)) % nodes);
        const OrnSlot start(OrnBelow(OrnMix(sample + 2), schedule.GetPeriod()));
        const OrnPath path =
            routing.GetPath(src, dst, start, routing.Draw(src, dst, start, OrnMix(sample + 3)));
        const uint64_t slots = path.empty() ? 0 : schedule.GetSlot(path.back()) + 1 - start;
        longest = std::max(longest, slots * plane.GetTicksPerSlot() + path.size() * delay);
    }
    return longest;
}

} // namespace

TypeId
OrnEndToEndFlowControl::GetTypeId()
{
    using Self = OrnEndToEndFlowControl;
    static TypeId tid =
        TypeId("ns3::OrnEndToEndFlowControl")
            .SetParent<OrnFlowControl>()
            .SetGroupName("Orn")
            .AddConstructor<Self>()
            .AddAttribute("Window",
                          "The cells that a destination lets be on their way to "
                          "it; 0 for what follows from the design and the delay.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_window),
                          MakeUintegerChecker<uint32_t>(0, MAX_CREDIT_WINDOW))
            .AddAttribute("FirstWindow",
                          "The cells that a pair may send before its first credit; "
                          "0 for a round trip's worth, or Window if that is less.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_firstWindow),
                          MakeUintegerChecker<uint32_t>(0, MAX_CREDIT_WINDOW))
            .AddAttribute("FreeSize",
                          "The first bytes of each flow, which wait for no credit.",
                          UintegerValue(ORN_SHORT_FLOW_BYTES),
                          MakeUintegerAccessor(&Self::m_freeSize),
                          MakeUintegerChecker<uint32_t>(0, MAX_CREDIT_WINDOW))
            .AddAttribute("EvenStarts",
                          "Under vlb on EBS, let cells go at the beginnings of phases, so that one "
                          "node's cells use all its links alike.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::m_evenStarts),
                          MakeBooleanChecker());
    return tid;
}

OrnFlowControl::Terms
OrnEndToEndFlowControl::Start(const OrnControlPlane& plane)
{
    const OrnSchedule& schedule = plane.GetRouting().GetSchedule();
    const uint64_t roundTrip = 2 * SampleOneWayTicks(plane);
    const uint64_t flying = roundTrip * schedule.GetNUplinks();
    m_freeCells = (m_freeSize + plane.GetPayloadSize() - 1) / plane.GetPayloadSize();
    if (m_window == 0)
    {
        // A queue with random arrivals holds about five cells when its link is 90% busy, and both
        // ends have a queue for each matching. A quarter of the window waits for its credit.
        const uint64_t queued = uint64_t{2} * 5 * schedule.GetNMatchings();
        // A new flow's burst falls on the few links of one phase, and holds up all that wait there.
        const uint32_t phases =
            schedule.GetNMatchings() / schedule.GetNextPhase(OrnMatching(0)).length;
        const uint64_t window = std::max((flying + queued) * 4 / 3, 2 * m_freeCells * phases);
        m_window = std::min<uint64_t>(window, MAX_CREDIT_WINDOW);
    }
    m_firstWindow = m_firstWindow != 0 ? m_firstWindow : std::min<uint64_t>(flying, m_window);
    m_epochTicks = std::max<uint64_t>(roundTrip, m_window / schedule.GetNUplinks());
    // Where a path spans only a part of the period, credits would start cells in just the slots
    // whose links have been busy, and leave the others idle for good.
    const uint64_t period = uint64_t{schedule.GetPeriod()} * plane.GetTicksPerSlot();
    m_dither = 2 * period > roundTrip ? std::min<uint64_t>(period, UINT32_MAX) : 0;
    m_minTimeout = 4 * m_epochTicks;
    m_destinations.resize(schedule.GetNNodes());
    return {m_firstWindow, m_freeCells, false, m_evenStarts};
}

OrnEndToEndFlowControl::Inflow&
OrnEndToEndFlowControl::GetInflow(OrnNodePair pair)
{
    Destination& destination = m_destinations[pair.dst];
    if (destination.inflow == nullptr || destination.last != pair.src)
    {
        destination.last = pair.src;
        destination.inflow =
            &m_inflows.try_emplace(pair.GetKey(), Inflow{0, m_firstWindow, 0, m_freeCells})
                 .first->second;
    }
    return *destination.inflow;
}

OrnEndToEndFlowControl::Outflow&
OrnEndToEndFlowControl::GetOutflow(OrnNodePair pair)
{
    return m_outflows.try_emplace(pair.GetKey(), Outflow{m_firstWindow, m_minTimeout})
        .first->second;
}

/// A source is heard from for the first time in an epoch.
void
OrnEndToEndFlowControl::CountSource(Tally& tally, uint64_t epoch) const
{
    if (tally.epoch != epoch)
    {
        tally.before = tally.epoch + 1 == epoch ? tally.sources : 0;
        tally.sources = 0;
        tally.epoch = epoch;
    }
    const uint32_t sources = std::max(++tally.sources, tally.before);
    tally.share = std::max(m_window / sources, std::min(MIN_SHARE, m_window));
}

void
OrnEndToEndFlowControl::OnReceipts(OrnControlPlane& plane, const std::vector<OrnReceipt>& receipts)
{
    const uint64_t epoch = plane.GetTick() / m_epochTicks + 1;
    for (const OrnReceipt& receipt : receipts)
    {
        Destination& destination = m_destinations[receipt.pair.dst];
        Inflow& inflow = GetInflow(receipt.pair);
        const uint64_t silence = epoch - std::exchange(inflow.epoch, epoch);
        if (silence != 0)
        {
            CountSource(destination.all, epoch);
            inflow.lasting =
                silence > SILENT_EPOCHS ? inflow.received + m_freeCells : inflow.lasting;
        }
        const bool lasting = inflow.received >= inflow.lasting;
        if (lasting && (silence != 0 || inflow.received == inflow.lasting))
        {
            CountSource(destination.lasting, epoch);
        }
        const uint32_t share = (lasting ? destination.lasting : destination.all).share;
        const uint64_t limit = ++inflow.received + share;
        // What a credit lets go starts in a row, which is even only if it spans the period.
        const uint32_t step = share / 4 < m_dither ? std::min(share / 4, SHORT_BURST) : share / 4;
        if (limit >= inflow.granted + std::max(step, std::min(share, MIN_SHARE / 2)))
        {
            inflow.granted = limit;
            plane.Send({receipt.pair.dst, receipt.pair.src, static_cast<uint32_t>(2 * limit)});
        }
    }
}

void
OrnEndToEndFlowControl::OnSignals(OrnControlPlane& plane, const std::vector<OrnSignal>& signals)
{
    for (const OrnSignal& signal : signals)
    {
        if (signal.value == CREDIT_REQUEST)
        {
            const uint64_t granted = GetInflow({signal.from, signal.to}).granted;
            plane.Send({signal.to, signal.from, static_cast<uint32_t>(2 * granted)});
        }
        else if (m_dither != 0)
        {
            const OrnNodePair pair{signal.to, signal.from};
            plane.SetTimer(pair,
                           uint64_t{1} + OrnBelow(plane.GetRandom(pair), m_dither),
                           signal.value);
        }
        else
        {
            TakeCredit(plane, {signal.to, signal.from}, signal.value);
        }
    }
}

void
OrnEndToEndFlowControl::TakeCredit(OrnControlPlane& plane, OrnNodePair pair, uint32_t credit)
{
    Outflow& outflow = GetOutflow(pair);
    const uint64_t sent = plane.GetSent(pair);
    const uint64_t limit =
        sent + static_cast<int32_t>(credit - static_cast<uint32_t>(2 * sent)) / 2;
    // A timeout stays well above the usual wait, which is long where many share a destination.
    if (outflow.unanswered == 0 && limit > outflow.granted &&
        4 * (plane.GetTick() - outflow.waitingSince) < outflow.timeout)
    {
        outflow.timeout = std::max(outflow.timeout / 2, m_minTimeout);
    }
    outflow.unanswered = 0;
    outflow.granted = std::max(outflow.granted, limit);
    plane.SetLimit(pair, outflow.granted);
}

void
OrnEndToEndFlowControl::OnHeld(OrnControlPlane& plane, const std::vector<OrnNodePair>& pairs)
{
    for (const OrnNodePair pair : pairs)
    {
        Outflow& outflow = GetOutflow(pair);
        outflow.waitingSince = plane.GetTick();
        if (!std::exchange(outflow.timing, true))
        {
            plane.SetTimer(pair, outflow.timeout, CREDIT_REQUEST);
        }
    }
}

void
OrnEndToEndFlowControl::OnTimers(OrnControlPlane& plane, const std::vector<Timer>& timers)
{
    const uint64_t now = plane.GetTick();
    for (const Timer& timer : timers)
    {
        if (timer.tag != CREDIT_REQUEST)
        {
            TakeCredit(plane, timer.pair, timer.tag);
            continue;
        }
        Outflow& outflow = GetOutflow(timer.pair);
        if (outflow.unanswered == MAX_REQUESTS)
        {
            plane.SetLimit(timer.pair, UINT64_MAX);
        }
        outflow.timing = plane.IsHeld(timer.pair);
        if (!outflow.timing)
        {
            continue;
        }
        if (outflow.waitingSince + outflow.timeout <= now)
        {
            plane.Send({timer.pair.src, timer.pair.dst, CREDIT_REQUEST});
            ++outflow.unanswered;
            outflow.waitingSince = now;
            outflow.timeout = std::min(2 * outflow.timeout, MAX_BACKOFF * m_minTimeout);
        }
        plane.SetTimer(timer.pair, outflow.waitingSince + outflow.timeout - now, CREDIT_REQUEST);
    }
}

} // namespace ns3
