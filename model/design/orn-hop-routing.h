// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_HOP_ROUTING_H
#define ORN_HOP_ROUTING_H

#include "orn-routing.h"

namespace ns3
{

/**
 * @ingroup orn
 * Cells that have crossed one matching, each to a node of its own, and need their next links. Until
 * SetNext(), a cell has the schedule's direct hop.
 */
class OrnForwarding
{
  public:
    /// The engine makes these.
    OrnForwarding(const OrnArrival& arrival, const OrnCell* cells, size_t count, OrnMatching* next)
        : m_arrival(arrival),
          m_cells(cells),
          m_count(count),
          m_next(next)
    {
    }

    /// @return the number of cells
    size_t GetN() const
    {
        return m_count;
    }

    /// @return the matching that the cells crossed
    OrnMatching GetLastLink() const
    {
        return m_arrival.link;
    }

    /// @return the first slot in which they can leave
    OrnSlot GetSlot() const
    {
        return m_arrival.slot;
    }

    /// @return the node that holds a cell
    OrnNodeId GetNode(size_t i) const
    {
        return OrnNodeId(m_cells[i].at);
    }

    /// @return a cell's destination
    OrnNodeId GetDestination(size_t i) const
    {
        return OrnNodeId(m_cells[i].dst);
    }

    /// @return the matchings that a cell has crossed, idle ports included
    uint32_t GetHops(size_t i) const
    {
        return m_cells[i].leg;
    }

    /// @return 64 random bits for a cell
    uint64_t GetRandom(size_t i) const
    {
        return m_arrival.GetRandom(GetNode(i));
    }

    /// @return the cells in transit that wait for a matching at a cell's node
    uint32_t GetQueueLength(size_t i, OrnMatching link) const
    {
        return m_arrival.GetQueueLength(GetNode(i), link);
    }

    /// Send a cell on by a matching.
    void SetNext(size_t i, OrnMatching link)
    {
        m_next[i] = link;
    }

  private:
    const OrnArrival& m_arrival;
    const OrnCell* m_cells;
    size_t m_count;
    OrnMatching* m_next;
};

/**
 * @ingroup orn
 * A routing that decides hop by hop. A new cell takes whichever link is free, and Choose() picks
 * the others. There is nothing to certify unless IsOblivious(), CountPaths() and GetPath() are
 * overridden to describe those choices.
 */
class OrnHopRouting : public OrnRouting
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    /// Give cells their next links. It is called from several threads at once.
    virtual void Choose(OrnForwarding& cells) const = 0;

    /// @name Inherited from OrnRouting. The one path is the direct semi-path.
    /// @{
    Style GetStyle() const final;
    bool IsOblivious() const override;
    uint32_t CountPaths(OrnNodeId src, OrnNodeId dst, OrnSlot start) const override;
    OrnPath GetPath(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t choice) const override;
    void Forward(const OrnArrival& arrival,
                 const OrnCell* cells,
                 size_t count,
                 OrnMatching* next) const final;
    /// @}
};

} // namespace ns3

#endif // ORN_HOP_ROUTING_H
