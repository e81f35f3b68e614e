// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_LINK_CONTROL_H
#define ORN_LINK_CONTROL_H

#include "orn-transit-queues.h"

namespace ns3
{

/**
 * Decides when the cells of a range of nodes may join their links' queues. It signals to other
 * nodes with tokens, which have the form of cells and travel in cells' headers.
 */
class OrnLinkControl
{
  public:
    virtual ~OrnLinkControl() = default;

    /// @return true, having charged the cell, if a new cell may take a link at once
    virtual bool TryAdmit(const OrnCell& cell, OrnMatching link) = 0;

    /// Of cells at different nodes, keep those that must wait. @return how many are left
    virtual size_t Admit(OrnCell* cells, OrnMatching* links, size_t count) = 0;

    /// A cell is dropped before Admit(), since its node is full.
    virtual void Reject(const OrnCell& cell)
    {
        Leave(&cell, 1);
    }

    /// These cells leave their nodes: by a link, by a detour or by being dropped.
    virtual void Leave(const OrnCell* cells, size_t count) = 0;

    /// An admitted cell will not take its link after all.
    virtual void Refund(const OrnCell& cell, OrnMatching link, OrnRouted& freed) = 0;

    /// Append the tokens that cross a link to a batch, each with the node that it reaches.
    virtual void SendTokens(const OrnTurn& turn, OrnBatch& tokens) = 0;

    /// Take tokens in, and append the cells that they free to @p freed.
    virtual void ReceiveTokens(const OrnCell* tokens, size_t count, OrnRouted& freed) = 0;

    /// Every port has had its turn in a tick.
    virtual void EndTick(uint64_t tick) = 0;

    /// @return the first tick, from @p from on, in which there are tokens to send
    virtual uint64_t GetNextTick(uint64_t from) const = 0;

    /// @return the number of cells that are kept waiting
    virtual size_t CountCells() const
    {
        return 0;
    }

    /// @return by matching and then node, the cells in transit that are kept waiting; null if none
    /// is
    virtual const uint32_t* GetBlocked() const
    {
        return nullptr;
    }

    /// @return the most cells in transit that one link has had, queued or kept waiting
    virtual uint32_t GetLongest() const
    {
        return 0;
    }
};

} // namespace ns3

#endif // ORN_LINK_CONTROL_H
