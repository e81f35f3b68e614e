// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SPRAY_ROUTING_H
#define ORN_SPRAY_ROUTING_H

#include "orn-routing.h"

namespace ns3
{

/**
 * @ingroup orn
 * Valiant load balancing hop by hop. The first hop goes to whichever neighbour is connected, the
 * other spraying hops to a random neighbour in each next phase; direct hops follow. A cell leaves
 * the fabric when it first touches its destination.
 */
class OrnSprayRouting : public OrnRouting
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    Style GetStyle() const override;
    uint32_t CountPaths(OrnNodeId src, OrnNodeId dst, OrnSlot start) const override;
    OrnPath GetPath(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t choice) const override;
    bool IsTranslationInvariant() const override;
    void Forward(const OrnArrival& arrival,
                 const OrnCell* cells,
                 size_t count,
                 OrnMatching* next) const override;
};

/**
 * @ingroup orn
 * Spraying in which each spraying hop after the first joins the shortest queue of its phase.
 */
class OrnShortestQueueRouting : public OrnSprayRouting
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    bool IsOblivious() const override;
    void Forward(const OrnArrival& arrival,
                 const OrnCell* cells,
                 size_t count,
                 OrnMatching* next) const override;
};

} // namespace ns3

#endif // ORN_SPRAY_ROUTING_H
