// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SETTINGS_H
#define ORN_SETTINGS_H

#include "orn-clock.h"

#include "ns3/object-factory.h"
#include "ns3/orn-routing.h"

#include <vector>

namespace ns3
{

/// The channel's attributes, in the engine's units.
struct OrnSettings
{
    OrnClock slots; ///< as if every port stopped for every guard
    uint32_t payload{1};
    uint64_t bitsPerSecond{1};
    uint32_t cellBytes{1};
    int64_t guardPs{0};
    int64_t delayPs{0};
    std::vector<int64_t> fibrePs; ///< by node, beyond the shortest fibre; empty if all are equal
    bool strict{false};
    ObjectFactory flowControl;
    ObjectFactory queueOrder;
    uint32_t tokenBudget{1};
    uint32_t nodeBuffer{0};   ///< 0 for no limit
    uint32_t queueBuffer{0};  ///< 0 for no limit
    uint32_t ecnThreshold{0}; ///< 0 for no marking
    uint32_t sourceWindow{0}; ///< 0 for the default
    double load{0};           ///< 0 for sources that are not paced
    uint32_t ordinarySlots{1};
    uint32_t urgentSlots{1};
    uint32_t threads{1};
    uint32_t minNodesPerThread{1};
    uint64_t key{0};

    /// @return random bits that depend on the key and the arguments alone
    uint64_t GetRandom(uint64_t tick, uint64_t salt) const
    {
        return Salt(GetKey(tick), salt);
    }

    /// The first half of GetRandom(), which a loop needs only once.
    uint64_t GetKey(uint64_t tick) const
    {
        return OrnMix(key + tick);
    }

    /// The second half.
    static uint64_t Salt(uint64_t tickKey, uint64_t salt)
    {
        return OrnMix(tickKey + salt * 0xd1342543de82ef95ULL);
    }

    /// @return the delay from the end of a cell time until a node can use what it was sent
    int64_t GetDelay(OrnNodeId node, bool relayed) const
    {
        return delayPs + (fibrePs.empty() ? 0 : fibrePs[node] * (relayed ? 2 : 1));
    }

    bool HasDelay() const
    {
        return delayPs != 0 || !fibrePs.empty();
    }
};

} // namespace ns3

#endif // ORN_SETTINGS_H
