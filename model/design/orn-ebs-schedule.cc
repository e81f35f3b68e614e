// SPDX-License-Identifier: GPL-2.0-only

#include "orn-ebs-schedule.h"

#include "ns3/orn-error.h"
#include "ns3/orn-type-names.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnEbsSchedule);
static const OrnAlias EBS_SCHEDULE_ALIAS("ebs", OrnEbsSchedule::GetTypeId());

TypeId
OrnEbsSchedule::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnEbsSchedule")
                            .SetParent<OrnPhasedSchedule>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnEbsSchedule>()
                            .AddAttribute("Order",
                                          "h: the number of phases, and of hops in a semi-path.",
                                          UintegerValue(2),
                                          MakeUintegerAccessor(&OrnEbsSchedule::m_order),
                                          MakeUintegerChecker<uint32_t>(1));
    return tid;
}

// Two multiplications instead of two divisions: the product's low word is the fraction of the way
// through the digit's cycle, and the added half keeps rounding clear of a digit's boundary.
inline uint32_t
OrnEbsSchedule::Digit::Of(uint32_t number) const
{
    if (binary)
    {
        return number >> __builtin_ctz(weight) & (radix - 1);
    }
    return (((number * reciprocal + reciprocal / 2) >> 32) * radix) >> 32;
}

inline uint32_t
OrnEbsSchedule::Digit::Advance(uint32_t node, uint32_t scale) const
{
    const uint32_t sum = node + scale * weight;
    if (binary)
    {
        return node ^ ((node ^ sum) & (radix - 1) * weight);
    }
    if (ring != 0)
    {
        return std::min(sum, sum - ring);
    }
    return sum - (radix * weight & -static_cast<uint32_t>(Of(node) >= radix - scale));
}

// Of an unsigned difference and the same plus the modulus, the smaller is the residue.
inline uint32_t
OrnEbsSchedule::Digit::Between(uint32_t from, uint32_t to) const
{
    if (binary)
    {
        return Of(to - (from & -weight));
    }
    if (ring != 0)
    {
        return Of(std::min(to - from, to - from + ring));
    }
    const uint32_t difference = Of(to) - Of(from);
    return std::min(difference, difference + radix);
}

/// Run a loop on a copy whose form the compiler knows, which takes those branches out of the loop.
template <typename Loop>
__attribute__((flatten)) void
OrnEbsSchedule::Digit::Run(Loop loop) const
{
    if (binary)
    {
        loop(Digit{radix, weight, 0, 0, true});
    }
    else if (ring == 0)
    {
        loop(Digit{radix, weight, 0, reciprocal, false});
    }
    else
    {
        loop(Digit{radix, weight, ring, reciprocal, false});
    }
}

std::vector<uint32_t>
OrnEbsSchedule::GetRadices(uint64_t nodes, uint32_t order)
{
    std::vector<uint32_t> radices;
    for (uint32_t left = order; left > 0; --left)
    {
        const auto rest = static_cast<long double>(nodes);
        auto radix = static_cast<uint64_t>(std::pow(rest, 1.0L / left));
        while (std::pow(static_cast<long double>(radix), left) < rest)
        {
            ++radix;
        }
        radices.push_back(radix);
        nodes = (nodes + radix - 1) / radix;
    }
    return radices;
}

uint32_t
OrnEbsSchedule::DoBuild()
{
    const uint32_t nodes = GetNNodes();
    const auto highest = static_cast<uint32_t>(std::ceil(std::log2(nodes)));
    if (m_order > highest)
    {
        throw OrnError("EBS of order ",
                       m_order,
                       " needs more than 2^",
                       m_order - 1,
                       " nodes; ",
                       nodes,
                       " nodes work with orders 1 to ",
                       highest);
    }
    const std::vector<uint32_t> radices = GetRadices(nodes, m_order);
    const bool power = std::pow(radices[0], m_order) == nodes;
    std::vector<uint32_t> lengths;
    m_digits.clear();
    uint32_t weight = 1;
    for (const uint32_t radix : radices)
    {
        const uint64_t cycle = uint64_t{weight} * radix;
        m_digits.push_back({radix,
                            weight,
                            power ? 0 : nodes,
                            std::numeric_limits<uint64_t>::max() / cycle + 1,
                            power && (radix & (radix - 1)) == 0});
        lengths.push_back(radix - 1);
        weight = cycle;
    }
    return SetPhases(lengths);
}

std::string
OrnEbsSchedule::Describe() const
{
    std::string text = "EBS of order " + std::to_string(m_order);
    if (m_digits[0].ring != 0)
    {
        const char* separator = ", cyclic with radices ";
        for (const Digit& digit : m_digits)
        {
            text += separator + std::to_string(digit.radix);
            separator = " x ";
        }
    }
    return text;
}

OrnNodeId
OrnEbsSchedule::Move(OrnNodeId node, uint32_t phase, uint32_t scale) const
{
    return OrnNodeId(m_digits[phase].Advance(node, scale));
}

OrnNodeId
OrnEbsSchedule::GetPeer(OrnNodeId node, OrnMatching matching) const
{
    return OrnEbsSchedule::Move(node, Locate(matching).phase, Locate(matching).scale);
}

void
OrnEbsSchedule::Cross(OrnMatching matching, OrnCell* cells, size_t count) const
{
    const uint32_t scale = Locate(matching).scale;
    m_digits[Locate(matching).phase].Run([=](const Digit digit) {
        for (size_t i = 0; i < count; ++i)
        {
            cells[i].at = digit.Advance(cells[i].at, scale);
        }
    });
}

void
OrnEbsSchedule::AppendBaseSemiPath(OrnNodeId from, OrnNodeId to, OrnStep start, OrnPath& path) const
{
    const uint32_t period = GetBaseStart(m_order);
    const uint32_t now = start % period;
    const size_t before = path.size();
    size_t past = 0;
    for (uint32_t phase = 0; phase < m_order; ++phase)
    {
        if (const uint32_t scale = m_digits[phase].Between(from, to))
        {
            const uint32_t slot = GetBaseStart(phase) + scale - 1;
            past += slot < now ? 1 : 0;
            path.emplace_back(start - now + slot + (slot < now ? period : 0));
        }
    }
    std::rotate(path.begin() + before, path.begin() + before + past, path.end());
}

OrnStep
OrnEbsSchedule::GetBaseSemiPathEnd(OrnStep start) const
{
    // A start in mid-slot puts the end in mid-slot, where the two semi-paths could share a slot.
    return OrnStep(start + GetBaseStart(m_order) + GetNLanes() - 1);
}

OrnStep
OrnEbsSchedule::GetLastBaseStart(OrnStep /* start */, OrnStep firstHop) const
{
    return firstHop;
}

// Of starts in mid-phase, a phase's early links get most of the last hops and its late links most
// of the first. From any start a semi-path takes each link with the same chance, so the guarantee
// holds for starts at the phases' beginnings too, unless those favour one run of a doubled phase.
uint32_t
OrnEbsSchedule::CountEvenStarts(OrnSlot slot) const
{
    if (m_order == 1 || IsDoubled())
    {
        return 1;
    }
    const Place& place = Locate(GetMatching(GetStep(slot)));
    return place.scale == 1 ? GetPhase(place.phase, 0).length / GetNUplinks() : 0;
}

uint32_t
OrnEbsSchedule::GetNSprayHops() const
{
    return m_order;
}

OrnMatching
OrnEbsSchedule::GetDirectHop(OrnNodeId at, OrnNodeId to, OrnMatching last) const
{
    uint32_t phase = Locate(last).phase;
    uint32_t scale = 0;
    while (scale == 0)
    {
        phase = phase + 1 == m_order ? 0 : phase + 1;
        scale = m_digits[phase].Between(at, to);
    }
    return OrnMatching(GetPhase(phase, Locate(last).run).first + scale - 1);
}

void
OrnEbsSchedule::GetDirectHops(OrnMatching last,
                              const OrnCell* cells,
                              size_t count,
                              OrnMatching* next) const
{
    const OrnMatching first = GetNextPhase(last).first;
    m_digits[Locate(first).phase].Run([this, cells, count, next, first](const Digit digit) {
        for (size_t i = 0; i < count; ++i)
        {
            const OrnNodeId at(cells[i].at);
            const OrnNodeId to(cells[i].dst);
            const uint32_t scale = digit.Between(at, to);
            next[i] = scale != 0 ? OrnMatching(first + scale - 1) : GetDirectHop(at, to, first);
        }
    });
}

bool
OrnEbsSchedule::HasAcyclicDirectHops() const
{
    return true;
}

bool
OrnEbsSchedule::IsTranslationInvariant() const
{
    return true;
}

OrnNodeId
OrnEbsSchedule::Add(OrnNodeId a, OrnNodeId b) const
{
    uint32_t sum = a;
    for (const Digit& digit : m_digits)
    {
        sum = digit.Advance(sum, digit.Of(b));
    }
    return OrnNodeId(sum);
}

OrnNodeId
OrnEbsSchedule::Subtract(OrnNodeId a, OrnNodeId b) const
{
    uint32_t difference = 0;
    for (const Digit& digit : m_digits)
    {
        difference += digit.Between(b, a) * digit.weight;
    }
    return OrnNodeId(difference);
}

} // namespace ns3
