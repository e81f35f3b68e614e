// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_COMMAND_H
#define ORN_COMMAND_H

#include "options/options.h"

#include <map>

namespace ns3::orncli
{

/// One of the program's commands. A static object in the command's own file registers it.
struct Command
{
    /**
     * @param name the word that selects it
     * @param summary a line for the program's help
     * @param declare declares its options
     * @param execute does its work and returns the exit status; throws OrnError for bad input
     */
    Command(const char* name,
            const char* summary,
            void (*declare)(Options&),
            int (*execute)(Options&));

    /// @return all commands, by name
    static std::map<std::string, const Command*>& Registry();

    const char* summary;
    void (*declare)(Options&);
    int (*execute)(Options&);
};

} // namespace ns3::orncli

#endif // ORN_COMMAND_H
