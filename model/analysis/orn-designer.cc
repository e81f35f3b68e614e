// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/orn-designer.h"

#include "../base/orn-log.h"
#include "../design/orn-number-theory.h"

#include "ns3/orn-certificate.h"
#include "ns3/orn-ebs-schedule.h"
#include "ns3/orn-primitive-root-schedule.h"
#include "ns3/orn-vbs-schedule.h"
#include "ns3/orn-vlb-routing.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3
{

namespace
{

/// The hops to follow in certifying the candidates of one family and order: half a second or so.
constexpr double DESIGNER_WORK = 2e7;

/// The primitive-root schedule, whose table is N by N, is a candidate while (N d)^2 is within this.
constexpr uint64_t DESIGNER_ROOT_WORK = 1'000'000;

/// Collects the candidates for one fabric.
class Designer
{
  public:
    Designer(uint64_t nodes, uint32_t uplinks)
        : m_nodes(nodes),
          m_uplinks(uplinks)
    {
    }

    std::vector<OrnDesign> List()
    {
        for (uint32_t order = 1; OrnPower(2, order - 1) < m_nodes; ++order)
        {
            const std::vector<uint32_t> radices = OrnEbsSchedule::GetRadices(m_nodes, order);
            if (m_uplinks >= *std::min_element(radices.begin(), radices.end()))
            {
                break;
            }
            const OrnDesign ebs = OrnPredictEbs(m_nodes, order, m_uplinks);
            Add(ebs, !ebs.exact && ebs.buildable);
            if (order > 1)
            {
                AddVbs(order - 1, OrnPredictEbs(m_nodes, order - 1, m_uplinks).maxLatency);
            }
        }
        if (OrnPower(m_nodes * m_uplinks, 2) <= DESIGNER_ROOT_WORK && OrnIsPrime(m_nodes))
        {
            Add({OrnDesign::Family::PRIMITIVE_ROOT, m_nodes, m_uplinks}, true);
        }
        return std::move(m_designs);
    }

    static Ptr<OrnRouting> Lay(const OrnDesign& design)
    {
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
            schedule = CreateObject<OrnPrimitiveRootSchedule>();
            break;
        }
        schedule->SetAttributeFailSafe("Order", UintegerValue(design.order));
        schedule->SetAttribute("Uplinks", UintegerValue(design.uplinks));
        schedule->Build(design.nodes);
        const auto routing = CreateObject<OrnVlbRouting>();
        routing->Build(schedule);
        return routing;
    }

  private:
    /// Keep a design, with its certificate if asked and quick, else with any figures that it has.
    void Add(OrnDesign design, bool certify)
    {
        try
        {
            if (certify)
            {
                const OrnCertificate found =
                    OrnCertify(*Lay(design), OrnMethod::AUTO, DESIGNER_WORK);
                design.throughput = found.throughput;
                design.maxLatency = found.maxLatency;
                design.exact = true;
            }
        }
        catch (const OrnTooLargeError&)
        {
            design.exact = false;
        }
        if (design.maxLatency != 0)
        {
            m_designs.push_back(std::move(design));
        }
    }

    /// \param rival the latency of EBS of the same order, which has the higher throughput
    void AddVbs(uint32_t order, uint64_t rival)
    {
        const uint64_t radix = OrnCeilRoot(m_nodes, order + 1);
        const double perStart = static_cast<double>(m_nodes) * (order + 3) * Runs(radix);
        if (!OrnVbsSchedule::HasField(m_nodes, order) && 2 * perStart < DESIGNER_WORK / 4)
        {
            AddCyclicVbs(order, radix, perStart, rival);
            return;
        }
        const uint64_t prime = OrnNextPrime(radix);
        if (OrnPower(prime, order + 1) > m_nodes + m_nodes / 2)
        {
            return;
        }
        double budget = DESIGNER_WORK;
        // A longer lookahead comes round to the single-basis phases, and saves no more hops.
        for (uint32_t lookahead = order; lookahead + order < prime; ++lookahead)
        {
            const OrnDesign design = OrnPredictVbs(prime, order, lookahead, m_uplinks);
            if (design.maxLatency > 2 * rival)
            {
                break;
            }
            budget -= perStart * static_cast<double>(prime);
            Add(design, !design.exact && design.buildable && budget > 0);
        }
    }

    // This form has no closed forms, so the lookaheads thin out as they get costly.
    void AddCyclicVbs(uint32_t order, uint64_t radix, double perStart, uint64_t rival)
    {
        double budget = DESIGNER_WORK;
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

    double Runs(uint64_t radix) const
    {
        return (radix - 1) % m_uplinks == 0 ? 1 : 2;
    }

    uint64_t m_nodes;
    uint32_t m_uplinks;
    std::vector<OrnDesign> m_designs;
};

/// \return all candidates by rising latency, and of equal ones the highest throughput first
std::vector<OrnDesign>
ListDesigns(uint64_t nodes, uint32_t uplinks)
{
    if (nodes < 2 || nodes > ORN_MAX_DESIGN_NODES)
    {
        throw OrnError("designs have from 2 to ", ORN_MAX_DESIGN_NODES, " nodes, not ", nodes);
    }
    if (uplinks == 0 || uplinks >= nodes)
    {
        throw OrnError(nodes, " nodes work with 1 to ", nodes - 1, " uplinks, not ", uplinks);
    }
    std::vector<OrnDesign> designs = Designer(nodes, uplinks).List();
    std::stable_sort(designs.begin(), designs.end(), [](const OrnDesign& a, const OrnDesign& b) {
        return a.maxLatency != b.maxLatency ? a.maxLatency < b.maxLatency
                                            : a.throughput > b.throughput;
    });
    return designs;
}

/// \return the designs to estimate: of one order of VBS, a lookahead after each rise by a quarter
std::vector<OrnDesign>
ListLoadedDesigns(uint64_t nodes, uint32_t uplinks)
{
    std::vector<OrnDesign> kept;
    std::map<std::pair<uint64_t, uint32_t>, uint32_t> lookaheads;
    for (const OrnDesign& design : ListDesigns(nodes, uplinks))
    {
        uint32_t& last = lookaheads[{design.nodes, design.order}];
        if (design.buildable && (design.lookahead == 0 || design.lookahead > last + last / 4))
        {
            kept.push_back(design);
            last = std::max(last, design.lookahead);
        }
    }
    return kept;
}

} // namespace

std::vector<OrnEstimatedDesign>
OrnFindEstimatedFrontier(uint64_t nodes, uint32_t uplinks, const OrnConditions& conditions)
{
    if (nodes > ORN_MAX_NODES)
    {
        throw OrnError("estimates are for at most ", ORN_MAX_NODES, " nodes, not ", nodes);
    }
    std::vector<OrnEstimatedDesign> designs;
    OrnEstimatedDesign nearest;
    for (const OrnDesign& design : ListLoadedDesigns(nodes, uplinks))
    {
        nearest.design = design.throughput > nearest.design.throughput ? design : nearest.design;
        if (design.throughput.convert_to<double>() <= conditions.load)
        {
            continue;
        }
        OrnCertificate certificate;
        certificate.throughput = design.throughput;
        if (const auto estimate =
                OrnEstimateQueues(*Designer::Lay(design), certificate, conditions, DESIGNER_WORK))
        {
            designs.push_back({design, estimate});
        }
    }
    if (nearest.design.nodes == 0)
    {
        throw OrnError("no design of ", nodes, " nodes with ", uplinks, " uplinks can be built");
    }
    std::stable_sort(designs.begin(), designs.end(), [](const auto& a, const auto& b) {
        return std::tie(a.estimate->p99Latency, b.design.throughput) <
               std::tie(b.estimate->p99Latency, a.design.throughput);
    });
    std::vector<OrnEstimatedDesign> frontier;
    for (const OrnEstimatedDesign& each : designs)
    {
        if (frontier.empty() || each.design.throughput > frontier.back().design.throughput)
        {
            frontier.push_back(each);
        }
    }
    return frontier.empty() ? std::vector{nearest} : frontier;
}

std::vector<OrnDesign>
OrnFindFrontier(uint64_t nodes, uint32_t uplinks)
{
    std::vector<OrnDesign> designs = ListDesigns(nodes, uplinks);
    std::vector<OrnDesign> frontier;
    for (OrnDesign& design : designs)
    {
        if (frontier.empty() || design.throughput > frontier.back().throughput)
        {
            frontier.push_back(std::move(design));
        }
    }
    NS_LOG_INFO(frontier.size() << " of " << designs.size() << " designs are on the frontier");
    return frontier;
}

} // namespace ns3
