// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_CIRCUITS_H
#define ORN_CIRCUITS_H

#include "../engine/orn-timed-paths.h"
#include "orn-output.h"
#include "orn-tally.h"

namespace ns3
{

/// One schedule of a fabric in continuous time: when its circuits are up, and which a piece takes.
class OrnCircuits
{
  public:
    /// A time for which a circuit is up.
    struct Turn
    {
        int64_t openPs;
        int64_t closePs;
        uint32_t slots; ///< that it touches
        OrnPort port;
    };

    OrnCircuits(OrnFabric& fabric, uint8_t lane);

    /// @return the first turn of a circuit that ends after a time; it may have opened long before
    Turn FindTurn(OrnMatching circuit, int64_t ps) const;

    /// @return when, from @p ps on, a circuit's output can begin to send so many bytes
    int64_t FindStart(OrnOutput& output, uint32_t bytes, int64_t ps);

    /// @return the output by which a piece leaves its node; null if failures leave it none
    OrnOutput* Route(OrnPiece& piece, int64_t nowPs);

    /// @return the bytes that a piece takes on a circuit
    uint32_t GetSize(const OrnPiece& piece) const
    {
        return std::min(piece.bytes, plan.payload) + plan.cellBytes - plan.payload;
    }

    OrnWire& GetWire(OrnNodeId node, OrnPort port)
    {
        return m_wires[size_t{node} * plan.uplinks + port];
    }

    OrnPort GetPort(const OrnWire& wire) const
    {
        return OrnPort(static_cast<uint32_t>(&wire - m_wires.data()) % plan.uplinks);
    }

    /// @return the cells of data that wait for a circuit, for its output to keep up
    uint32_t& GetLength(OrnNodeId node, OrnMatching circuit) const
    {
        return m_lengths[Index(node, circuit)];
    }

    const OrnPlan& plan;
    OrnTally tally;

  private:
    size_t Index(OrnNodeId node, OrnMatching circuit) const
    {
        return size_t{circuit} * m_nodes + node;
    }

    /// @return the schedule's slot that runs at a time, or next after it
    OrnSlot GetSlot(int64_t ps) const
    {
        const OrnClock& clock = plan.clock;
        return clock.round == 1 ? OrnSlot(ps / clock.slotPs)
                                : clock.GetSlot(clock.GetFirstEnding(ps + 1));
    }

    bool IsAvoided(OrnNodeId node, OrnMatching link) const;
    const OrnRouting& GetRouting(const OrnPiece& piece) const;
    bool Draw(OrnPiece& piece, int64_t nowPs);
    OrnMatching Follow(OrnPiece& piece) const;
    OrnMatching Spray(OrnNodeId node, int64_t nowPs);
    OrnMatching Forward(OrnPiece& piece, int64_t nowPs);
    std::optional<OrnMatching> Deflect(const OrnPiece& piece, int64_t nowPs);
    std::optional<OrnMatching> Choose(OrnPiece& piece, int64_t nowPs);

    uint64_t GetRandom()
    {
        return OrnMix(plan.key + ++m_draws);
    }

    uint8_t m_lane;
    uint32_t m_nodes;
    OrnZeroedArray<OrnOutput> m_outputs;
    OrnZeroedArray<uint32_t> m_lengths;
    std::vector<OrnWire> m_wires;
    std::vector<uint64_t> m_sprayed; ///< by node, the first turn that no new cell has been given
    std::optional<OrnTimedPaths> m_timed;
    uint64_t m_draws{0};
};

} // namespace ns3

#endif // ORN_CIRCUITS_H
