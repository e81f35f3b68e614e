// SPDX-License-Identifier: GPL-2.0-only

#include "command.h"
#include "options/design-options.h"

#include <iomanip>
#include <iostream>

namespace ns3::orncli
{

namespace
{

void
DeclareSchedule(Options& options)
{
    AddScheduleOptions(options);
    options.AddFlag("csv", "print bare rows, which --schedule=file:PATH reads");
}

void
PrintScheduleCsv(const OrnSchedule& schedule)
{
    for (uint32_t matching = 0; matching < schedule.GetNMatchings() && std::cout; ++matching)
    {
        std::string row;
        for (uint32_t node = 0; node < schedule.GetNNodes(); ++node)
        {
            row += std::to_string(schedule.GetPeer(OrnNodeId(node), OrnMatching(matching)));
            row += ',';
        }
        row.back() = '\n';
        std::cout << row;
    }
}

void
PrintScheduleTable(const OrnSchedule& schedule)
{
    const uint32_t nodes = schedule.GetNNodes();
    const uint32_t uplinks = schedule.GetNUplinks();
    const int width = static_cast<int>(std::to_string(nodes - 1).size()) + 1;
    constexpr int LABEL = 7;
    std::cout << DescribeSchedule(schedule) << "\n\n" << std::setw(LABEL) << "slot";
    std::cout << (uplinks > 1 ? "   port |" : " |");
    for (uint32_t node = 0; node < nodes; ++node)
    {
        std::cout << std::setw(width) << node;
    }
    std::cout << '\n';
    for (uint32_t step = 0; step < schedule.GetNMatchings() && std::cout; ++step)
    {
        std::cout << std::setw(LABEL) << step / uplinks;
        if (uplinks > 1)
        {
            std::cout << std::setw(LABEL) << step % uplinks;
        }
        std::cout << " |";
        for (uint32_t node = 0; node < nodes; ++node)
        {
            const uint32_t peer = schedule.GetPeer(OrnNodeId(node), OrnMatching(step));
            std::cout << std::setw(width) << (peer == node ? "-" : std::to_string(peer));
        }
        std::cout << '\n';
    }
}

int
ExecuteSchedule(Options& options)
{
    const bool csv = options.Flag("csv");
    const Ptr<OrnSchedule> schedule = MakeSchedule(options, DEFAULT_NODES);
    (csv ? PrintScheduleCsv : PrintScheduleTable)(*schedule);
    return 0;
}

const Command g_scheduleCommand("schedule",
                                "print the matchings of a schedule",
                                DeclareSchedule,
                                ExecuteSchedule);

} // namespace

} // namespace ns3::orncli
