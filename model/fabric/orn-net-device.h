// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_NET_DEVICE_H
#define ORN_NET_DEVICE_H

#include "ns3/mac48-address.h"
#include "ns3/net-device.h"
#include "ns3/nstime.h"
#include "ns3/orn-types.h"
#include "ns3/traced-callback.h"

#include <array>
#include <memory>
#include <unordered_map>

namespace ns3
{

class ErrorModel;
class NetDeviceQueue;
class OrnCircuitChannel;
class OrnFabric;
class OrnReceiver;
class OrnSender;
struct OrnFrame;

/**
 * @ingroup orn
 * A node's interface to a fabric. It cuts packets into cells by count, stops its transmit queue
 * while enough cells wait, and hands the sender's own packet up when the last cell has arrived.
 *
 * If the fabric has an urgent class, the device has two transmit queues, and packets with a socket
 * priority of Socket::NS3_PRIO_INTERACTIVE_BULK or more are urgent.
 */
class OrnNetDevice : public NetDevice
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    OrnNetDevice();
    ~OrnNetDevice() override;

    /// @return the device's position in its fabric
    OrnNodeId GetFabricId() const;

    /**
     * Send bytes with no packets and no back-pressure. A node's transfers take turns, cell by cell.
     * The channel's trace source TransferEnd reports the outcome.
     * @param dst another node of the fabric
     * @param bytes how many; at least 1
     * @param tag any number, to know the transfer by
     * @param urgent true for the urgent class, if the fabric has one
     */
    void SendTransfer(OrnNodeId dst, uint64_t bytes, uint64_t tag, bool urgent = false);

    /// As SendTransfer(), for a part of a flow whose whole size an OrnTimedRouting is to see.
    void SendPart(OrnNodeId dst, uint64_t bytes, uint64_t tag, bool urgent, uint64_t flowBytes);

    /**
     * Have the other nodes send packets for an address to this one, as proxy ARP would. Without
     * this, a packet for a host behind a node goes to the gateway of the sender's route.
     * @param address an Ipv4Address or an Ipv6Address
     */
    void AddProxiedAddress(const Address& address);

    /// @return the propagation delay of the fibre between this node and the switch
    int64_t GetDelayPicoseconds() const;

    /// Join a fabric. OrnCircuitChannel::Connect() calls this.
    void Attach(Ptr<OrnCircuitChannel> channel, OrnFabric& fabric, OrnNodeId id);

    /// @return the sending side, whose type is the module's own
    OrnSender& GetSender() const;

    /// @return the receiving side, likewise
    OrnReceiver& GetReceiver() const;

    /// @name Inherited from NetDevice
    /// @{
    void SetIfIndex(const uint32_t index) override;
    uint32_t GetIfIndex() const override;
    Ptr<Channel> GetChannel() const override;
    void SetAddress(Address address) override;
    Address GetAddress() const override;
    bool SetMtu(const uint16_t mtu) override;
    uint16_t GetMtu() const override;
    bool IsLinkUp() const override;
    void AddLinkChangeCallback(Callback<void> callback) override;
    bool IsBroadcast() const override;
    Address GetBroadcast() const override;
    bool IsMulticast() const override;
    Address GetMulticast(Ipv4Address group) const override;
    Address GetMulticast(Ipv6Address group) const override;
    bool IsBridge() const override;
    bool IsPointToPoint() const override;
    bool Send(Ptr<Packet> packet, const Address& dest, uint16_t protocol) override;
    bool SendFrom(Ptr<Packet> packet,
                  const Address& source,
                  const Address& dest,
                  uint16_t protocol) override;
    Ptr<Node> GetNode() const override;
    void SetNode(Ptr<Node> node) override;
    bool NeedsArp() const override;
    void SetReceiveCallback(ReceiveCallback callback) override;
    void SetPromiscReceiveCallback(PromiscReceiveCallback callback) override;
    bool SupportsSendFrom() const override;
    /// @}

  private:
    void DoDispose() override;
    bool Check(const OrnFrame& frame);
    void HandUp(const OrnFrame& frame);
    void Sniff(const OrnFrame& frame) const;

    Ptr<Node> m_node;
    Ptr<OrnCircuitChannel> m_channel;
    OrnFabric* m_fabric{nullptr};
    OrnNodeId m_id;
    uint32_t m_ifIndex{0};
    Mac48Address m_address;
    uint16_t m_mtu{0};
    int64_t m_fibrePs{0};
    uint32_t m_txBacklog{0};
    bool m_resequencing{true};
    uint32_t m_resequencingLimit{0};
    int64_t m_resequencingTimeoutPs{0};
    Ptr<ErrorModel> m_errorModel;
    std::unique_ptr<OrnSender> m_sender;
    std::unique_ptr<OrnReceiver> m_receiver;
    ReceiveCallback m_receive;
    PromiscReceiveCallback m_promiscReceive;

    TracedCallback<> m_linkChanged;
    TracedCallback<Ptr<const Packet>> m_macTxTrace;
    TracedCallback<Ptr<const Packet>> m_macTxDropTrace;
    TracedCallback<Ptr<const Packet>> m_macRxTrace;
    TracedCallback<Ptr<const Packet>> m_macPromiscRxTrace;
    TracedCallback<Ptr<const Packet>> m_phyTxDropTrace;
    TracedCallback<Ptr<const Packet>> m_phyRxEndTrace;
    TracedCallback<Ptr<const Packet>> m_phyRxDropTrace;
    TracedCallback<Ptr<const Packet>> m_snifferTrace;
    TracedCallback<Ptr<const Packet>> m_promiscSnifferTrace;
};

} // namespace ns3

#endif // ORN_NET_DEVICE_H
