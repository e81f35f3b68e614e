// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_ROTOR_LB_ROUTING_H
#define ORN_ROTOR_LB_ROUTING_H

#include "orn-routing.h"

#include <vector>

namespace ns3
{

/**
 * @ingroup orn
 * RotorNet's RotorLB: cells go over the direct circuit, and spare capacity carries them to a relay
 * that can deliver them within a cycle. The schedule must join every pair of nodes directly.
 */
class OrnRotorLbRouting : public OrnRouting
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    Style GetStyle() const override;
    bool IsOblivious() const override;
    uint32_t CountPaths(OrnNodeId src, OrnNodeId dst, OrnSlot start) const override;

    /// @return the direct circuit; relays depend on the traffic
    OrnPath GetPath(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t choice) const override;

    void Forward(const OrnArrival& arrival,
                 const OrnCell* cells,
                 size_t count,
                 OrnMatching* next) const override;

  protected:
    void DoBuild() override;

  private:
    /// @return the next matching, from @p now on, that joins two nodes
    OrnMatching FindCircuit(size_t from, size_t to, OrnMatching now) const;

    std::vector<OrnMatching> m_direct; ///< by source and destination, their first matching
    std::vector<OrnMatching> m_again;  ///< by source and matching, the next with the same peer
};

} // namespace ns3

#endif // ORN_ROTOR_LB_ROUTING_H
