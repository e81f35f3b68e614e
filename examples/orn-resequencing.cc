// SPDX-License-Identifier: GPL-2.0-only

// What spraying does to TCP: a permutation on 64 nodes, with the resequencer on and off, for cells
// from a thirtieth of a packet to a whole one. Buffers are unlimited, so nothing is lost.

#include "experiment.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/orn-traffic-generator.h"

using namespace ns3;

int
main(int argc, char** argv)
{
    const bool quick = experiment::Begin(argc, argv, "Cubic with and without the resequencer.");
    // The short run must work in a debug build, where an assertion of ns-3's crashes on a SACK that
    // arrives after all data has been acknowledged.
    if (quick)
    {
        Config::SetDefault("ns3::TcpSocketBase::Sack", BooleanValue(false));
    }
    const uint32_t bytes = quick ? 50'000 : 1'000'000;
    std::cout << "cell_bytes,resequencer,fct_us,reordered,retransmissions,timeouts\n";
    for (const uint32_t cell : {64, 256, 762, 1512})
    {
        for (const bool resequencing : {true, false})
        {
            const NodeContainer nodes(quick ? 9 : 64);
            OrnHelper orn;
            orn.SetRouting("ns3::OrnSprayRouting");
            orn.SetChannelAttribute("CellSize", UintegerValue(cell));
            orn.SetDeviceAttribute("Resequencing", BooleanValue(resequencing));
            OrnHelper::SetTcpDefaults(1 << 18);
            const double linkGbps = experiment::GetPayloadGbps(experiment::AddFabric(orn, nodes));

            OrnTrafficGenerator generator(nodes.GetN());
            generator.AssignStreams(0);
            OrnFlowHelper flows(generator.Permutation(bytes));
            const experiment::Totals totals(experiment::Run(flows, nodes));
            std::cout << cell << ',' << (resequencing ? "on" : "off") << ',' << totals.meanFctUs
                      << ',' << totals.reordered << ',' << totals.retransmissions << ','
                      << totals.timeouts << '\n';
            const std::string row = std::to_string(cell) + (resequencing ? " B, on" : " B, off");
            experiment::Claim(totals.finished && totals.meanFctUs >= bytes * 8e-3 / linkGbps,
                              row,
                              "all flows end, and no sooner than a link allows");
            experiment::Claim((totals.reordered == 0) == resequencing,
                              row,
                              "TCP sees reordering exactly if the resequencer is off");
            experiment::Claim(!resequencing || totals.retransmissions == 0,
                              row,
                              "with neither loss nor reordering, nothing is sent twice");
        }
    }
    return experiment::g_status;
}
