// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_OPERA_ROUTING_H
#define ORN_OPERA_ROUTING_H

#include "orn-listed-paths.h"
#include "orn-rotor-lb-routing.h"

namespace ns3
{

/**
 * @ingroup orn
 * Opera's routing. Urgent cells cross the fabric at once, on shortest paths over the circuits that
 * stay up through the next slot, so that none is caught by a reconfiguration. Other cells go by
 * RotorLB, in the capacity that urgent ones leave. If the schedule's file lists paths, urgent cells
 * take those.
 */
class OrnOperaRouting : public OrnRotorLbRouting
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    Style GetStyle() const override;
    void Forward(const OrnArrival& arrival,
                 const OrnCell* cells,
                 size_t count,
                 OrnMatching* next) const override;

    /// @return the hops that an urgent cell needs between two nodes in a slot
    uint32_t GetDistance(OrnNodeId from, OrnNodeId to, OrnSlot slot) const;

    /// @return a shortest path, drawn by a cell's random bits, within the cell's slot
    OrnPath GetShortestPath(OrnWaypoint cell) const;

    /// @return the paths that urgent cells take; null if they take any shortest one
    const OrnListedPaths* GetListedPaths() const;

  private:
    OrnMatching DrawNearer(OrnNodeId at, OrnNodeId dst, OrnSlot slot, uint64_t random) const;
    void DoBuild() override;
    void MeasureSlot(OrnSlot slot);

    bool m_takesListed{true};
    bool m_onePath{false};
    const OrnListedPaths* m_listed{nullptr};
    std::vector<std::vector<OrnMatching>> m_lasting; ///< by slot, the matchings that stay up
    std::vector<uint8_t> m_distances;                ///< by slot, source and destination
};

} // namespace ns3

#endif // ORN_OPERA_ROUTING_H
