// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TEST_DESIGNS_H
#define ORN_TEST_DESIGNS_H

#include "ns3/object-factory.h"
#include "ns3/orn-direct-routing.h"
#include "ns3/orn-ebs-schedule.h"
#include "ns3/orn-file-schedule.h"
#include "ns3/orn-primitive-root-schedule.h"
#include "ns3/orn-spray-routing.h"
#include "ns3/orn-vbs-schedule.h"
#include "ns3/orn-vlb-routing.h"
#include "ns3/uinteger.h"

#include <numeric>
#include <random>
#include <vector>

/// Small designs for the tests of the mathematics.
namespace ns3::designs
{

template <typename Schedule>
Ptr<Schedule>
Lay(Ptr<Schedule> schedule, uint32_t nodes, uint32_t uplinks)
{
    schedule->SetAttribute("Uplinks", UintegerValue(uplinks));
    schedule->Build(nodes);
    return schedule;
}

inline Ptr<OrnSchedule>
Ebs(uint32_t nodes, uint32_t order, uint32_t uplinks = 1)
{
    return Lay(CreateObjectWithAttributes<OrnEbsSchedule>("Order", UintegerValue(order)),
               nodes,
               uplinks);
}

inline Ptr<OrnVbsSchedule>
Vbs(uint32_t nodes, uint32_t order, uint32_t lookahead, uint32_t uplinks = 1)
{
    return Lay(CreateObjectWithAttributes<OrnVbsSchedule>("Order",
                                                          UintegerValue(order),
                                                          "Lookahead",
                                                          UintegerValue(lookahead)),
               nodes,
               uplinks);
}

inline Ptr<OrnSchedule>
Root(uint32_t nodes, uint32_t uplinks = 1)
{
    return Lay(CreateObject<OrnPrimitiveRootSchedule>(), nodes, uplinks);
}

inline Ptr<OrnSchedule>
Listed(const std::vector<std::vector<uint32_t>>& matchings, uint32_t uplinks = 1)
{
    const auto schedule = CreateObject<OrnFileSchedule>();
    schedule->SetMatchings(matchings);
    return Lay(schedule, matchings[0].size(), uplinks);
}

/// @return the same permutation for the same generator with every standard library
inline std::vector<uint32_t>
Shuffled(uint32_t nodes, std::mt19937& random)
{
    std::vector<uint32_t> permutation(nodes);
    std::iota(permutation.begin(), permutation.end(), 0);
    for (uint32_t node = 1; node < nodes; ++node)
    {
        std::swap(permutation[node], permutation[random() % (node + 1)]);
    }
    return permutation;
}

/// @return a ring and random matchings with idle ports, on one or more uplinks
inline Ptr<OrnSchedule>
Random(uint32_t nodes, uint32_t matchings, std::mt19937& random)
{
    std::vector<std::vector<uint32_t>> rows(1, std::vector<uint32_t>(nodes));
    std::iota(rows[0].begin(), rows[0].end() - 1, 1);
    while (rows.size() < matchings)
    {
        rows.push_back(Shuffled(nodes, random));
        const uint32_t idle = random() % nodes;
        rows.back()[idle] = idle;
    }
    return Listed(rows, 1 + random() % std::min(matchings, 3U));
}

template <typename Routing = OrnVlbRouting>
Ptr<OrnRouting>
Route(Ptr<const OrnSchedule> schedule)
{
    const auto routing = CreateObject<Routing>();
    routing->Build(schedule);
    return routing;
}

/// @return every family in every form, with uplinks that do and do not divide a phase
inline std::vector<Ptr<OrnSchedule>>
Assortment()
{
    return {Ebs(2, 1),       Ebs(6, 1, 2),  Ebs(9, 2),     Ebs(9, 2, 2),  Ebs(16, 2, 2),
            Ebs(8, 3),       Ebs(11, 2),    Ebs(14, 2, 2), Vbs(4, 1, 2),  Vbs(9, 1, 1),
            Vbs(9, 1, 3, 2), Vbs(27, 2, 2), Vbs(3, 1, 0),  Vbs(11, 1, 4), Vbs(14, 1, 2, 2),
            Vbs(13, 2, 3),   Root(2),       Root(7),       Root(11, 2),   Root(11, 3)};
}

/// @return words that tell which schedule failed
inline std::string
Label(const OrnSchedule& schedule)
{
    return schedule.Describe() + " on " + std::to_string(schedule.GetNNodes()) + " nodes with " +
           std::to_string(schedule.GetNUplinks()) + " uplinks";
}

} // namespace ns3::designs

#endif // ORN_TEST_DESIGNS_H
