// SPDX-License-Identifier: GPL-2.0-only

#include "orn-rank-link.h"

#include "ns3/orn-error.h"

#ifdef NS3_MPI
#include "ns3/mpi-interface.h"
#include "ns3/mpi-receiver.h"
#include "ns3/node.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/simulator-impl.h"
#include "ns3/simulator.h"
#endif

namespace ns3
{

namespace
{

#ifdef NS3_MPI

class MpiRankLink : public OrnRankLink
{
  public:
    explicit MpiRankLink(const Ends& ends)
        : m_devices(ends.devices),
          m_nullMessages(Simulator::GetImplementation()->GetInstanceTypeId().GetName() ==
                         "ns3::NullMessageSimulatorImpl")
    {
        const auto receiver = CreateObject<MpiReceiver>();
        receiver->SetReceiveCallback(ends.receive);
        m_devices[MpiInterface::GetSystemId()]->AggregateObject(receiver);
        // ns-3 takes its lookahead from point-to-point links alone, so idle ones stand in for the
        // fabric. A chain will do, except that null messages pass only between linked ranks.
        PointToPointHelper links;
        links.SetChannelAttribute("Delay", TimeValue(ends.lookahead));
        std::vector<Ptr<Node>> nodes;
        for (uint32_t rank = 0; rank < m_devices.size(); ++rank)
        {
            nodes.push_back(CreateObject<Node>(rank));
            for (uint32_t other = m_nullMessages || rank == 0 ? 0 : rank - 1; other < rank; ++other)
            {
                links.Install(nodes[other], nodes[rank]);
            }
        }
    }

    uint32_t GetRank() const override
    {
        return MpiInterface::GetSystemId();
    }

    void Send(uint32_t rank, Ptr<Packet> packet, Time at) override
    {
        // With each packet, the null-message simulator promises to send nothing more before its
        // next event. An event of this instant keeps that true of the packets that follow.
        if (m_nullMessages && m_guard.IsExpired())
        {
            void (*nothing)() = [] {};
            m_guard = Simulator::ScheduleNow(nothing);
        }
        const Ptr<NetDevice>& device = m_devices[rank];
        MpiInterface::SendPacket(packet, at, device->GetNode()->GetId(), device->GetIfIndex());
    }

  private:
    std::vector<Ptr<NetDevice>> m_devices;
    bool m_nullMessages;
    EventId m_guard;
};

#endif

std::unique_ptr<OrnRankLink>
MakeMpiRankLink([[maybe_unused]] const OrnRankLink::Ends& ends)
{
#ifdef NS3_MPI
    if (!MpiInterface::IsEnabled() || MpiInterface::GetSize() != ends.devices.size())
    {
        throw OrnError("the fabric's nodes are on ",
                       ends.devices.size(),
                       " ranks; call MpiInterface::Enable() and start exactly so many");
    }
    return std::make_unique<MpiRankLink>(ends);
#else
    throw OrnError("the fabric's nodes are on several ranks, but this ns-3 was built without MPI");
#endif
}

} // namespace

OrnRankLink::Maker&
OrnRankLink::GetMaker()
{
    static Maker maker = MakeMpiRankLink;
    return maker;
}

} // namespace ns3
