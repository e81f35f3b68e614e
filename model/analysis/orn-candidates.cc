// SPDX-License-Identifier: GPL-2.0-only

#include "orn-candidates.h"

#include "../design/orn-number-theory.h"
#include "../design/orn-plain-vlb.h"
#include "../design/orn-round.h"

#include "ns3/object-factory.h"
#include "ns3/orn-ebs-schedule.h"
#include "ns3/orn-primitive-root-schedule.h"
#include "ns3/orn-vbs-schedule.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

OrnCandidates::OrnCandidates(const OrnDesignQuery& query)
    : m_query(query),
      m_nodes(query.nodes),
      m_uplinks(query.uplinks),
      m_early(query.earlyStart.value_or(query.mean))
{
    if (m_nodes < 2 || m_nodes > ORN_MAX_DESIGN_NODES)
    {
        throw OrnError("designs have from 2 to ", ORN_MAX_DESIGN_NODES, " nodes, not ", m_nodes);
    }
    if (m_uplinks == 0 || m_uplinks >= m_nodes)
    {
        throw OrnError(m_nodes, " nodes work with 1 to ", m_nodes - 1, " uplinks, not ", m_uplinks);
    }
    if ((query.mean || m_early || query.hopPrice) && m_nodes > ORN_MAX_PRICED_NODES)
    {
        throw OrnError("means, prices and early starts are tried on at most ",
                       ORN_MAX_PRICED_NODES,
                       " nodes, not ",
                       m_nodes);
    }
    AddPhased();
    if (m_nodes <= ORN_MAX_PRICED_NODES)
    {
        if (OrnPrimitiveRootSchedule::Fits(m_nodes))
        {
            AddPriced(OrnDesign::Family::PRIMITIVE_ROOT);
        }
        AddPriced(OrnDesign::Family::SHIFTS);
    }
    const auto unwanted = [&query](const OrnDesign& design) {
        return design.earlyStart != query.earlyStart.value_or(design.earlyStart);
    };
    m_designs.erase(std::remove_if(m_designs.begin(), m_designs.end(), unwanted), m_designs.end());
    std::stable_sort(m_designs.begin(), m_designs.end(), [this](const auto& a, const auto& b) {
        return GetLatency(a) != GetLatency(b) ? GetLatency(a) < GetLatency(b)
                                              : a.throughput > b.throughput;
    });
}

double
OrnCandidates::GetLatency(const OrnDesign& design) const
{
    return m_query.mean ? design.meanLatency->convert_to<double>()
                        : static_cast<double>(design.maxLatency);
}

bool
OrnCandidates::Wants(OrnDesign::Family family) const
{
    return m_query.families.empty() || m_query.families.count(family) != 0;
}

Ptr<OrnSchedule>
OrnCandidates::Lay(const OrnDesign& design)
{
    if (const auto known = m_shared.find(design.family); known != m_shared.end())
    {
        return known->second;
    }
    Ptr<OrnSchedule> schedule;
    switch (design.family)
    {
    case OrnDesign::Family::EBS:
        schedule = CreateObject<OrnEbsSchedule>();
        break;
    case OrnDesign::Family::VBS:
        schedule = CreateObject<OrnVbsSchedule>();
        schedule->SetAttribute("Lookahead", UintegerValue(design.lookahead));
        break;
    case OrnDesign::Family::PRIMITIVE_ROOT:
        schedule = CreateObjectWithAttributes<OrnPrimitiveRootSchedule>("Root", UintegerValue(0));
        break;
    case OrnDesign::Family::SHIFTS:
        schedule = CreateObject<OrnShiftSchedule>();
        break;
    }
    schedule->SetAttributeFailSafe("Order", UintegerValue(design.order));
    schedule->SetAttribute("Uplinks", UintegerValue(design.uplinks));
    schedule->Build(design.nodes);
    return schedule;
}

Ptr<OrnRouting>
OrnCandidates::Route(const OrnDesign& design)
{
    return OrnMakeVlb(Lay(design),
                      design.hopPrice.value_or(OrnVlbRouting::NO_PRICE),
                      design.earlyStart);
}

/// Give a design its certificate's figures. @return false if that would take too long
bool
OrnCandidates::Certify(OrnDesign& design)
{
    try
    {
        const OrnCertificate found = OrnCertify(*Route(design),
                                                OrnMethod::AUTO,
                                                ORN_DESIGNER_WORK / (design.earlyStart ? 4 : 1));
        design.throughput = found.throughput;
        design.maxLatency = found.maxLatency;
        design.meanLatency = found.meanLatency;
        design.exact = true;
        return true;
    }
    catch (const OrnTooLargeError&)
    {
        return false;
    }
}

/// Keep a design, with its certificate if asked and quick, else with any figures that it has.
void
OrnCandidates::Add(OrnDesign design, bool certify)
{
    if (certify)
    {
        Certify(design);
    }
    if (design.maxLatency == 0 || (m_query.mean && !design.meanLatency))
    {
        return;
    }
    m_designs.push_back(design);
    // The lookaheads that are powers of 2 stand for all.
    if ((design.lookahead & (design.lookahead - 1)) == 0)
    {
        AddEarly(std::move(design));
    }
}

void
OrnCandidates::AddEarly(OrnDesign design)
{
    design.earlyStart = true;
    // A round robin's links do not depend on the start, and each semi-path takes (N-1)/2 slots.
    const bool roundRobin =
        design.family == OrnDesign::Family::EBS && design.order == 1 && m_uplinks == 1;
    design.meanLatency = OrnFraction(m_nodes - 1);
    if (m_early && (roundRobin || Certify(design)))
    {
        m_designs.push_back(std::move(design));
    }
}

void
OrnCandidates::AddPhased()
{
    for (uint32_t order = 1; OrnPower(2, order - 1) < m_nodes; ++order)
    {
        const std::vector<uint32_t> radices = OrnEbsSchedule::GetRadices(m_nodes, order);
        if (m_uplinks >= *std::min_element(radices.begin(), radices.end()))
        {
            break;
        }
        if (Wants(OrnDesign::Family::EBS))
        {
            const OrnDesign ebs = OrnPredictEbs(m_nodes, order, m_uplinks);
            Add(ebs, (!ebs.exact || m_query.mean) && ebs.buildable);
        }
        if (order > 1 && Wants(OrnDesign::Family::VBS))
        {
            AddVbs(order - 1, OrnPredictEbs(m_nodes, order - 1, m_uplinks).maxLatency);
        }
    }
}

/// @param rival the latency of EBS of the same order, which has the higher throughput
void
OrnCandidates::AddVbs(uint32_t order, uint64_t rival)
{
    const uint64_t radix = OrnCeilRoot(m_nodes, order + 1);
    const double perStart =
        static_cast<double>(m_nodes) * (order + 3) * ((radix - 1) % m_uplinks == 0 ? 1 : 2);
    if (!OrnVbsSchedule::HasField(m_nodes, order) && 2 * perStart < ORN_DESIGNER_WORK / 4)
    {
        AddCyclicVbs(order, radix, perStart, rival);
        return;
    }
    const uint64_t prime = OrnNextPrime(radix);
    if (OrnPower(prime, order + 1) > m_nodes + m_nodes / 2)
    {
        return;
    }
    double budget = ORN_DESIGNER_WORK;
    // A longer lookahead comes round to the single-basis phases, and saves no more hops.
    for (uint32_t lookahead = order; lookahead + order < prime; ++lookahead)
    {
        const OrnDesign design = OrnPredictVbs(prime, order, lookahead, m_uplinks);
        if (design.maxLatency > 2 * rival)
        {
            break;
        }
        budget -= perStart * static_cast<double>(prime);
        Add(design, (!design.exact || m_query.mean) && design.buildable && budget > 0);
    }
}

// This form has no closed forms, so the lookaheads thin out as they get costly.
void
OrnCandidates::AddCyclicVbs(uint32_t order, uint64_t radix, double perStart, uint64_t rival)
{
    double budget = ORN_DESIGNER_WORK;
    for (uint32_t blocks = 1; (blocks - 1) * (order + 1) < radix; blocks += 1 + blocks / 4)
    {
        const uint32_t lookahead = blocks * (order + 1);
        const double semiPaths = OrnChoose(lookahead, order) * std::pow(radix - 1, order);
        budget -= (perStart + 40 * semiPaths * order) * (blocks + 1);
        const uint64_t latency = 2 * (radix - 2) * (order + 1 + lookahead) / m_uplinks;
        if (budget < 0 || latency > rival || radix == 2)
        {
            return;
        }
        Add({OrnDesign::Family::VBS, m_nodes, m_uplinks, order, lookahead}, true);
    }
}

/// @return how much a price between those of two designs is worth trying; below 1 for not at all
double
OrnCandidates::GetGap(const OrnDesign& low, const OrnDesign& high) const
{
    constexpr double LEAST_STEP = 1.02;
    if (*high.hopPrice - *low.hopPrice <= 1 ||
        (low.throughput == high.throughput && low.meanLatency == high.meanLatency))
    {
        return 0;
    }
    const auto straddles = [](const auto& goal, const auto& below, const auto& above) {
        return goal && below <= *goal && *goal <= above;
    };
    return straddles(m_query.throughput, low.throughput, high.throughput) ||
                   straddles(m_query.latency, GetLatency(low), GetLatency(high))
               ? INFINITY
               : GetLatency(high) / GetLatency(low) / LEAST_STEP;
}

// Prices are tried where a goal lies between two, and then in the widest gap of latency.
void
OrnCandidates::AddPriced(OrnDesign::Family family)
{
    OrnDesign design{family, m_nodes, m_uplinks};
    constexpr double FEWEST_PRICES = 8;
    if (!Wants(family) ||
        static_cast<double>(m_nodes * m_uplinks) > ORN_DESIGNER_WORK / FEWEST_PRICES)
    {
        return;
    }
    try
    {
        m_shared.emplace(family, Lay(design));
    }
    catch (const OrnError&)
    {
        // It has fewer matchings than there are uplinks.
        return;
    }
    std::map<double, OrnDesign> tried;
    const auto attempt = [&](double price) {
        design.hopPrice = price;
        return Certify(design) && tried.emplace(price, design).second;
    };
    const OrnRound round(*m_shared[family]);
    double budget = ORN_DESIGNER_WORK /
                    static_cast<double>(m_nodes * (round.GetNSteps() + 8 * round.GetNTicks()));
    // At two periods a hop, no wait is too long to save one.
    bool going = attempt(m_query.hopPrice.value_or(0)) && !m_query.hopPrice &&
                 attempt(2.0 * m_shared[family]->GetPeriod());
    for (budget = std::max(budget, FEWEST_PRICES); going;)
    {
        std::pair<double, double> widest(0, 0);
        for (auto low = tried.begin(), high = std::next(low); high != tried.end(); low = high++)
        {
            const double middle = std::floor(std::sqrt((low->first + 1) * (high->first + 1)) - 1);
            widest =
                std::max(widest,
                         {GetGap(low->second, high->second), std::max(middle, low->first + 1)});
        }
        going = (std::isinf(widest.first) || (widest.first > 1 && --budget > 0)) &&
                attempt(widest.second);
    }
    double early = 0;
    for (const auto& [price, each] : tried)
    {
        m_designs.push_back(each);
        if (GetLatency(each) >= 1.5 * early || price == tried.rbegin()->first)
        {
            early = GetLatency(each);
            AddEarly(each);
        }
    }
}

} // namespace ns3
