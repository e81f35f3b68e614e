// SPDX-License-Identifier: GPL-2.0-only

// A user's script for test/cli/test_parallel.py: nine nodes with IPv6, on as many ranks as are
// started, each send a burst of datagrams to each other. Each rank prints what its nodes receive.

#include "ns3/command-line.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/mpi-interface.h"
#include "ns3/orn-compat.h"
#include "ns3/orn-helper.h"
#include "ns3/string.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

#include <iostream>

using namespace ns3;

namespace
{

struct Received
{
    uint64_t datagrams{0};
    int64_t timeSum{0};
};

void
Read(Received* received, Ptr<Socket> socket)
{
    while (socket->Recv())
    {
        ++received->datagrams;
        received->timeSum += Simulator::Now().GetNanoSeconds();
    }
}

} // namespace

int
main(int argc, char** argv)
{
    constexpr uint32_t NODES = 9;
    constexpr uint16_t PORT = 9;
    CommandLine().Parse(argc, argv);
    MpiInterface::Enable(&argc, &argv);
    NodeContainer nodes;
    for (uint32_t node = 0; node < NODES; ++node)
    {
        nodes.Create(1, node * MpiInterface::GetSize() / NODES);
    }
    OrnHelper orn;
    orn.SetChannelAttribute("Delay", StringValue("1ms"));
    orn.SetDeviceAttribute("Mtu", UintegerValue(9000));
    const NetDeviceContainer devices = orn.Install(nodes);
    OrnHelper::AssignStreams(devices, 0);
    InternetStackHelper().Install(nodes);
    const Ipv6InterfaceContainer addresses = Ipv6AddressHelper().Assign(devices);
    std::map<uint32_t, Received> received;
    for (uint32_t node = 0; node < NODES; ++node)
    {
        if (nodes.Get(node)->GetSystemId() != MpiInterface::GetSystemId())
        {
            continue;
        }
        const auto socket = Socket::CreateSocket(nodes.Get(node), UdpSocketFactory::GetTypeId());
        socket->Bind(Inet6SocketAddress(Ipv6Address::GetAny(), PORT));
        socket->SetRecvCallback(MakeBoundCallback(&Read, &received[node]));
        // Once the addresses have been checked for duplicates.
        OrnScheduleCall(Seconds(2), [&addresses, socket, node] {
            const std::vector<uint8_t> bytes(8000, node);
            for (uint32_t sent = 0; sent < 5 * (NODES - 1); ++sent)
            {
                const uint32_t peer = (node + 1 + sent % (NODES - 1)) % NODES;
                socket->SendTo(bytes.data(),
                               bytes.size(),
                               0,
                               Inet6SocketAddress(addresses.GetAddress(peer, 1), PORT));
            }
        });
    }
    Simulator::Stop(Seconds(2.1));
    Simulator::Run();
    for (const auto& [node, each] : received)
    {
        std::cout << node << ' ' << each.datagrams << ' ' << each.timeSum << std::endl;
    }
    Simulator::Destroy();
    MpiInterface::Disable();
}
