// SPDX-License-Identifier: GPL-2.0-only

#include "orn-listed-routing.h"
#include "orn-opera-routing.h"
#include "orn-topology.h"

#include "ns3/orn-error.h"
#include "ns3/orn-units.h"

#include <ostream>
#include <utility>

namespace ns3
{

namespace
{

/// Finds all paths first, since any of them may turn out not to fit the format.
class TopologyWriter
{
  public:
    TopologyWriter(const OrnTopology& topology, const OrnRouting& routing)
        : m_topology(topology),
          m_schedule(routing.GetSchedule()),
          m_opera(topology.format == OrnTopology::Format::OPERA_SIM),
          m_racks(m_schedule.GetNNodes()),
          m_uplinks(m_schedule.GetNUplinks())
    {
        CheckTiming();
        CheckMatchings();
    }

    void FindPaths(const OrnRouting& routing, const OrnSlotTiming& timing)
    {
        const auto* opera = dynamic_cast<const OrnOperaRouting*>(&routing);
        const auto* timed = dynamic_cast<const OrnTimedRouting*>(&routing);
        const OrnListedPaths* listed = opera != nullptr ? opera->GetListedPaths()
                                       : dynamic_cast<const OrnListedRouting*>(&routing) != nullptr
                                           ? OrnFindListedPaths(m_schedule)
                                           : nullptr;
        if (listed != nullptr && (!m_opera || listed->starts.size() == 3))
        {
            m_parts = listed->starts.size();
            m_slices = listed->slices;
        }
        else if (m_opera && opera != nullptr)
        {
            m_parts = 3;
            AddSlices([opera](OrnWaypoint cell, std::vector<OrnListedPath>& paths) {
                paths.push_back({cell.src, cell.dst, 0, opera->GetShortestPath(cell)});
            });
        }
        else if (!m_opera && timed != nullptr)
        {
            timed->Prepare(timing);
            AddSlices([&](OrnWaypoint cell, std::vector<OrnListedPath>& paths) {
                cell.hopsLeft = timing.hopsPerSlot;
                for (bool more = true; more;)
                {
                    paths.push_back(
                        {cell.src, cell.dst, cell.flowBytes, timed->Follow(cell, timing)});
                    const uint64_t next = timed->GetNextSize(cell, timing);
                    more = next > std::exchange(cell.flowBytes, next);
                }
            });
        }
        else
        {
            throw OrnError(m_opera
                               ? "opera-sim's file holds the paths of Opera's routing"
                               : "UCMP's file holds the paths of a routing such as hoho or ucmp");
        }
        for (const auto& slice : m_slices)
        {
            ForEachPath(
                *slice,
                [&](auto, auto, uint64_t size, const uint16_t* steps, uint32_t hops) {
                    m_timed |= size != 0 || steps[hops - 1] >= m_uplinks;
                    for (uint32_t hop = 0; hop < hops; ++hop)
                    {
                        if (steps[hop] / m_uplinks - (hop == 0 ? 0 : steps[hop - 1] / m_uplinks) >=
                            m_schedule.GetPeriod())
                        {
                            throw OrnError("a path takes a whole cycle between two hops, which the "
                                           "file cannot say; use longer slots");
                        }
                    }
                });
        }
    }

    /// opera-sim crashes on an empty last line, so each line begins with the end of the last.
    void Write(std::ostream& out) const
    {
        const int64_t litPs = m_topology.slotPs - m_topology.guardPs;
        const uint32_t period = m_schedule.GetPeriod();
        out << uint64_t{m_racks} * m_topology.hostsPerRack << ' ' << m_topology.hostsPerRack << ' '
            << m_uplinks << ' ' << m_racks << '\n';
        if (m_opera)
        {
            out << 3 * period << ' ' << litPs - m_topology.flightPs << ' ' << m_topology.flightPs
                << ' ' << m_topology.guardPs;
        }
        else
        {
            out << period << ' ' << litPs << ' ' << m_topology.guardPs
                << (m_timed || m_parts > 1 ? " " + std::to_string(m_parts) : "");
        }
        for (uint32_t row = 0; row < period * (m_opera ? 3 : 1) && out; ++row)
        {
            out << FormatRow(OrnSlot(m_opera ? row / 3 : row), m_opera && row % 3 == 2);
        }
        for (size_t slice = 0; slice < m_slices.size() && out; ++slice)
        {
            out << '\n' << slice << FormatPaths(slice);
        }
    }

  private:
    void CheckTiming() const
    {
        const int64_t litPs = m_topology.slotPs - m_topology.guardPs;
        const int64_t firstPs = litPs - (m_opera ? m_topology.flightPs : 0);
        if (m_topology.guardPs < 0 || m_topology.flightPs < 0 || firstPs < 1000 ||
            litPs >= ORN_PS_PER_SECOND)
        {
            throw OrnError("a slot must last from 1ns to under 1s beyond its guard",
                           m_opera ? ", a cell time and the delay" : "");
        }
        if (m_topology.hostsPerRack == 0)
        {
            throw OrnError("a rack needs some hosts");
        }
        // More would be refused when they are read.
        if (uint64_t{m_racks} * m_racks * m_schedule.GetPeriod() > 1ULL << 27)
        {
            throw OrnError("the paths of ",
                           m_racks,
                           " racks in ",
                           m_schedule.GetPeriod(),
                           " slots are too many to list");
        }
    }

    void CheckMatchings() const
    {
        for (uint32_t index = 0; index < m_schedule.GetNMatchings(); ++index)
        {
            const OrnMatching matching(index);
            if (!m_opera && !m_schedule.Reconfigures(matching))
            {
                throw OrnError("in UCMP's file all uplinks reconfigure together, and in this "
                               "schedule they take turns");
            }
            for (uint32_t rack = 0; m_opera && rack < m_racks; ++rack)
            {
                if (m_schedule.GetPeer(m_schedule.GetPeer(OrnNodeId(rack), matching), matching) !=
                    rack)
                {
                    throw OrnError("opera-sim needs two-way matchings, which Opera's schedule has "
                                   "with --two-way (its attribute TwoWay)");
                }
            }
        }
    }

    /// @param list appends the paths of a cell that enters as a slot begins
    template <typename Lister>
    void AddSlices(Lister list)
    {
        std::vector<OrnListedPath> paths;
        for (uint32_t slot = 0; slot < m_schedule.GetPeriod(); ++slot)
        {
            paths.clear();
            for (uint32_t pair = 0; pair < m_racks * m_racks; ++pair)
            {
                const OrnNodeId src(pair / m_racks);
                if (const OrnNodeId dst(pair % m_racks); src != dst)
                {
                    list(OrnMakeWaypoint(src, dst, OrnSlot(slot), 0, {}), paths);
                }
            }
            for (OrnListedPath& path : paths)
            {
                for (OrnStep& step : path.steps)
                {
                    step = OrnStep(step - m_schedule.GetStep(OrnSlot(slot)));
                }
                if (path.steps.back() > OrnSlicePaths::MOST_STEPS)
                {
                    throw OrnError("a path takes too many slots to be listed");
                }
            }
            m_slices.insert(m_slices.end(),
                            m_parts,
                            std::make_shared<const OrnSlicePaths>(m_racks, paths));
        }
    }

    template <typename Visitor>
    void ForEachPath(const OrnSlicePaths& paths, Visitor visit) const
    {
        for (uint32_t pair = 0; pair < m_racks * m_racks; ++pair)
        {
            const OrnNodeId src(pair / m_racks);
            const OrnNodeId dst(pair % m_racks);
            paths.ForEach(src, dst, [&](auto... path) { visit(src, dst, path...); });
        }
    }

    std::string FormatRow(OrnSlot slot, bool reconfiguring) const
    {
        std::string text;
        for (uint32_t entry = 0; entry < m_racks * m_uplinks; ++entry)
        {
            const OrnStep step = m_schedule.GetStep(slot, OrnPort(entry % m_uplinks));
            const bool dark =
                reconfiguring &&
                m_schedule.Reconfigures(m_schedule.GetMatching(OrnStep(step + m_uplinks)));
            text += entry == 0 ? '\n' : ' ';
            text += dark ? "-1"
                         : std::to_string(m_schedule.GetPeer(OrnNodeId(entry / m_uplinks),
                                                             m_schedule.GetMatching(step)));
        }
        return text;
    }

    std::string FormatPaths(size_t slice) const
    {
        std::string text;
        const auto add = [&text](char before, uint64_t number) {
            (text += before) += std::to_string(number);
        };
        ForEachPath(*m_slices[slice],
                    [&](auto src, auto dst, uint64_t size, const uint16_t* steps, uint32_t hops) {
                        add('\n', src);
                        add(' ', dst);
                        if (m_timed)
                        {
                            add(' ', size);
                        }
                        for (uint32_t hop = 0; hop < hops; ++hop)
                        {
                            add(' ', m_topology.hostsPerRack + steps[hop] % m_uplinks);
                        }
                        for (uint32_t hop = 0; m_timed && hop < hops; ++hop)
                        {
                            const size_t slot = slice / m_parts + steps[hop] / m_uplinks;
                            add(hop == 0 ? '\n' : ' ',
                                std::max(slice, slot * m_parts) % m_slices.size());
                        }
                    });
        return text;
    }

    const OrnTopology& m_topology;
    const OrnSchedule& m_schedule;
    bool m_opera;
    uint32_t m_racks;
    uint32_t m_uplinks;
    size_t m_parts{1};   ///< the slices of a slot
    bool m_timed{false}; ///< paths need their sizes and slices
    std::vector<std::shared_ptr<const OrnSlicePaths>> m_slices;
};

} // namespace

void
OrnWriteTopology(std::ostream& out,
                 const OrnTopology& topology,
                 const OrnRouting& routing,
                 const OrnSlotTiming& timing)
{
    TopologyWriter writer(topology, routing);
    writer.FindPaths(routing, timing);
    writer.Write(out);
}

} // namespace ns3
