// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PRESETS_H
#define ORN_PRESETS_H

#include "ns3/type-id.h"

#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

namespace ns3
{

/**
 * @ingroup orn
 * The settings of a published system or one of the module's own, for OrnHelper::SetPreset() and the
 * program's presets.
 */
struct OrnPreset
{
    /// Names of attributes, and their values as text.
    using Attributes = std::vector<std::pair<std::string, std::string>>;

    uint32_t nodes;                ///< the size of the fabric
    std::string schedule;          ///< its alias
    Attributes scheduleAttributes; ///< those of the schedule
    std::string routing;           ///< its alias, with any attributes in brackets
    Attributes channelAttributes;  ///< those of the OrnCircuitChannel
    std::string urgentSize;        ///< smaller flows are urgent, if the fabric has such a class
    std::string flowSize;          ///< for patterns, so that a run takes seconds
    std::string load{};            ///< if not empty, the program's workload is heavy-tailed flows
    std::string duration{};        ///< and they start within this time
    std::string transport{};       ///< if not empty, what carries the flows
    uint32_t hostsPerNode{0};      ///< the size of a rack, whose links have the uplinks' rate; or 0
    std::string hostDelay{};       ///< of those links
    uint32_t ndpQueue{0};          ///< if not 0, the packets that a port holds before it trims

    /**
     * Pass on the values for a class, less those for which the user has chosen a default.
     * @param type OrnCircuitChannel, or a kind of OrnSchedule
     * @param set takes an attribute's name and its value
     */
    void Apply(TypeId type,
               const std::function<void(const std::string&, const std::string&)>& set) const;
};

/**
 * @ingroup orn
 * Find a preset. Throws OrnError, with the names, if there is none.
 * @param name the preset's
 * @param nodes the size of the fabric, on which settings may depend; 0 for the preset's own
 */
OrnPreset OrnFindPreset(const std::string& name, uint32_t nodes = 0);

/// @return the presets' names, with commas between them
std::string OrnListPresets();

} // namespace ns3

#endif // ORN_PRESETS_H
