// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TEST_HOSTS_H
#define ORN_TEST_HOSTS_H

#include "orn-test.h"

#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/orn-compat.h"
#include "ns3/orn-flow-helper.h"
#include "ns3/orn-helper.h"
#include "ns3/tcp-socket-factory.h"

#include <vector>

namespace ns3
{

/// A fabric whose nodes have IPv4.
struct OrnTestHosts
{
    OrnTestHosts(const OrnHelper& orn, uint32_t count, const char* subnet = "10.0.0.0")
        : nodes(count),
          devices(orn.Install(nodes)),
          channel(OrnHelper::GetChannel(devices))
    {
        OrnHelper::AssignStreams(devices, 1);
        InternetStackHelper internet;
        internet.SetIpv6StackInstall(false);
        internet.Install(nodes);
        addresses = Ipv4AddressHelper(subnet, "255.255.0.0").Assign(devices);
    }

    NodeContainer nodes;
    NetDeviceContainer devices;
    Ptr<OrnCircuitChannel> channel;
    Ipv4InterfaceContainer addresses;
};

/// Keeps the packets of a trace source, with their times.
struct OrnPacketLog
{
    OrnPacketLog(Ptr<Object> object, const std::string& source)
    {
        NS_ABORT_UNLESS(
            object->TraceConnectWithoutContext(source, MakeCallback(&OrnPacketLog::Add, this)));
    }

    void Add(Ptr<const Packet> packet)
    {
        sizes.push_back(packet->GetSize());
        times.push_back(Simulator::Now());
    }

    std::vector<uint32_t> sizes;
    std::vector<Time> times;
};

/// Sends real bytes over TCP, each a function of its place and its stream, and checks them.
class OrnCheckedStream
{
  public:
    /// @param local where the receiver listens @param remote the same, as the sender names it
    OrnCheckedStream(Ptr<Node> from,
                     Ptr<Node> to,
                     const Address& local,
                     const Address& remote,
                     uint32_t bytes,
                     uint32_t seed = 0)
        : m_data(bytes)
    {
        for (uint32_t i = 0; i < bytes; ++i)
        {
            m_data[i] = (i + seed * bytes) * 2654435761U >> 24;
        }
        const auto listener = Socket::CreateSocket(to, TcpSocketFactory::GetTypeId());
        listener->Bind(local);
        listener->Listen();
        listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                    MakeCallback(&OrnCheckedStream::Accept, this));
        // Once the nodes have been initialized.
        OrnScheduleCall(NanoSeconds(1), [this, from, remote] {
            const auto sender = Socket::CreateSocket(from, TcpSocketFactory::GetTypeId());
            sender->Connect(remote);
            sender->Send(m_data.data(), m_data.size(), 0);
        });
    }

    OrnCheckedStream(Ptr<Node> from, Ptr<Node> to, uint32_t bytes, uint16_t port = 80)
        : OrnCheckedStream(
              from,
              to,
              InetSocketAddress(Ipv4Address::GetAny(), port),
              InetSocketAddress(to->GetObject<Ipv4>()->GetAddress(1, 0).GetLocal(), port),
              bytes,
              port)
    {
    }

    /// @return true if every byte has arrived, once and in order
    bool IsIntact() const
    {
        return m_received == m_data;
    }

  private:
    void Accept(Ptr<Socket> socket, const Address& /* from */)
    {
        socket->SetRecvCallback(MakeCallback(&OrnCheckedStream::Read, this));
    }

    void Read(Ptr<Socket> socket)
    {
        for (Ptr<Packet> data; (data = socket->Recv()) && data->GetSize() != 0;)
        {
            m_received.resize(m_received.size() + data->GetSize());
            data->CopyData(&m_received[m_received.size() - data->GetSize()], data->GetSize());
        }
    }

    std::vector<uint8_t> m_data;
    std::vector<uint8_t> m_received;
};

/// @return the results of flows that have run until nothing is left to do
inline std::vector<OrnFlowResult>
OrnRunFlows(OrnFlowHelper& flows, const NodeContainer& hosts)
{
    flows.Install(hosts);
    Simulator::Run();
    return flows.GetResults();
}

} // namespace ns3

#endif // ORN_TEST_HOSTS_H
