// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RUN_MEMORY_H
#define ORN_RUN_MEMORY_H

#include <cstdint>
#include <string>

namespace ns3::orncli
{

/// What a command will hold in memory, as far as it is known before any of it is made.
struct MemoryNeed
{
    double nodes{0};
    double ipStacks{0};
    double flows{0};
    double flowsAtOnce{0};   ///< those that this process starts in the same instant
    std::string transport{}; ///< of the flows; empty if they are only listed
};

/// Refuse, with an estimate and what to lower, what the process cannot hold.
void RequireMemory(const MemoryNeed& need);

} // namespace ns3::orncli

#endif // ORN_RUN_MEMORY_H
