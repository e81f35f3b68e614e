// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_MAIL_H
#define ORN_MAIL_H

#include "orn-node-set.h"

namespace ns3
{

/// Move the items of a batch that reach a range of nodes to the end of another. Both keep order.
inline void
OrnSplit(OrnBatch& batch, OrnNodeRange range, OrnBatch& taken)
{
    const size_t count = batch.size();
    OrnCell* cells = batch.data();
    OrnCell* out = OrnExtend(taken, count);
    size_t moved = 0;
    for (size_t i = 0; i < count; ++i)
    {
        const OrnCell cell = cells[i];
        out[moved] = cell;
        cells[i - moved] = cell;
        moved += static_cast<size_t>(range.Holds(cell.at));
    }
    taken.resize(taken.size() - count + moved);
    batch.resize(count - moved);
}

/// What one shard sends to another in one tick. Every item's @c at is the node that it reaches.
struct alignas(64) OrnMail
{
    std::vector<OrnBatch> cells; ///< by port
    OrnBatch tokens;
    OrnBatch losses; ///< dropped cells, so that their destinations stop waiting for them

    explicit OrnMail(uint32_t ports)
        : cells(ports)
    {
    }

    /// @return all the batches: the cells by port, the tokens, the losses
    OrnBatch& GetBatch(size_t index)
    {
        return index < cells.size() ? cells[index] : index == cells.size() ? tokens : losses;
    }

    size_t GetNBatches() const
    {
        return cells.size() + 2;
    }

    void Clear()
    {
        for (size_t index = 0; index < GetNBatches(); ++index)
        {
            GetBatch(index).clear();
        }
    }
};

} // namespace ns3

#endif // ORN_MAIL_H
