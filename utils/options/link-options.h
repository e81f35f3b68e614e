// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_LINK_OPTIONS_H
#define ORN_LINK_OPTIONS_H

#include "options.h"

#include <functional>

namespace ns3
{
class AttributeValue;
}

namespace ns3::orncli
{

/// Declare rate, cell, header, guard, slot and delay.
void AddLinkOptions(Options& options);

/// Pass those options to \p set as attributes of OrnCircuitChannel. Bad values are refused.
void ApplyLinkOptions(const Options& options,
                      const std::function<void(const std::string&, const AttributeValue&)>& set);

/// \return the length of a slot
int64_t SlotPicoseconds(const Options& options);

/// \return the payload that one uplink carries in a second
double PayloadBytesPerSecond(const Options& options);

} // namespace ns3::orncli

#endif // ORN_LINK_OPTIONS_H
