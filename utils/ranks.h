// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RANKS_H
#define ORN_RANKS_H

#include "options/options.h"

namespace ns3::orncli
{

/// The processes that share a run: this one alone, or those that mpirun started.
class Ranks
{
  public:
    /// Read --ranks and, for more than one, switch to ns-3's distributed simulator.
    explicit Ranks(const Options& options);
    ~Ranks(); // NOLINT(performance-trivially-destructible): with MPI it has work to do
    Ranks(const Ranks&) = delete;
    Ranks& operator=(const Ranks&) = delete;

    uint32_t GetCount() const
    {
        return m_count;
    }

    /// @return true in the rank that speaks and writes for all
    bool IsFirst() const
    {
        return m_rank == 0;
    }

    /// @return the rank of one of a fabric's nodes
    uint32_t GetOwner(uint32_t node, uint32_t nodes) const
    {
        return uint64_t{node} * m_count / nodes;
    }

  private:
    uint32_t m_count;
    uint32_t m_rank{0};
};

} // namespace ns3::orncli

#endif // ORN_RANKS_H
