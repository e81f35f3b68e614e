// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TYPES_H
#define ORN_TYPES_H

#include <boost/container/small_vector.hpp>
#include <cstdint>

/**
 * @defgroup orn Oblivious reconfigurable networks
 * Fabrics whose circuit switches step through a fixed cycle of matchings, one per timeslot.
 */

namespace ns3
{

/**
 * @ingroup orn
 * A number that reads as an integer but is only made explicitly, so that one kind of number cannot
 * be passed for another.
 */
template <typename Kind, typename Integer>
class OrnNumber
{
  public:
    constexpr OrnNumber() = default;

    /// @param value the number
    constexpr explicit OrnNumber(uint64_t value)
        : m_value(static_cast<Integer>(value))
    {
    }

    /// @return the number
    constexpr operator Integer() const
    {
        return m_value;
    }

  private:
    Integer m_value{0};
};

/// A node's position in its fabric, from 0 to N-1. It is unrelated to Node::GetId().
using OrnNodeId = OrnNumber<struct OrnNodeKind, uint32_t>;

/// A timeslot, counted from the start of the simulation.
using OrnSlot = OrnNumber<struct OrnSlotKind, uint64_t>;

/// One of a node's uplinks.
using OrnPort = OrnNumber<struct OrnPortKind, uint32_t>;

/// A slot and a port as one number, slot * uplinks + port. With one uplink it equals the slot.
using OrnStep = OrnNumber<struct OrnStepKind, uint64_t>;

/// A position in a schedule's cycle of matchings: a step modulo the length of the cycle.
using OrnMatching = OrnNumber<struct OrnMatchingKind, uint32_t>;

/// The steps in which a path takes a link, each in a later slot than the one before.
using OrnPath = boost::container::small_vector<OrnStep, 16>;

/// The most nodes in one fabric.
constexpr uint32_t ORN_MAX_NODES = 1U << 21;

/// The most matchings in a schedule's cycle.
constexpr uint32_t ORN_MAX_MATCHINGS = 1U << 20;

/// The most paths that a routing may offer for one source, destination and start slot.
constexpr uint32_t ORN_MAX_CHOICES = 1U << 21;

/// The most hops of a path that is simulated.
constexpr uint32_t ORN_MAX_HOPS = 255;

} // namespace ns3

#endif // ORN_TYPES_H
