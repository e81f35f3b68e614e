// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_CELL_TRANSPORT_H
#define ORN_CELL_TRANSPORT_H

#include "orn-flow-transport.h"

namespace ns3
{

class OrnCellRacks;
class OrnCircuitChannel;
class OrnNetDevice;
struct OrnTransfer;

/**
 * @ingroup orn
 * The transport cell: it hands a whole flow to the fabric as one message, with no IP stack, and
 * sends nothing again. A subclass can send a flow in several messages, and reply to them.
 *
 * A message of either kind takes real cells. A host's messages take turns, cell by cell, so they
 * may end in any order. Hosts are nodes of the fabric, or in the racks of an OrnNetworkHelper.
 */
class OrnCellTransport : public OrnFlowTransport
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    OrnCellTransport();
    ~OrnCellTransport() override;

    /// @name Inherited from OrnFlowTransport; an override of Prepare() must call this one
    /// @{
    bool NeedsIp() const override;
    void Prepare(uint32_t flow) override;
    void Start(uint32_t flow) override;
    std::map<uint32_t, uint64_t> GetUnreportedBytes() const override;
    /// @}

  protected:
    /// Send a message of at least one byte from a flow's source to its destination.
    void SendData(uint32_t flow, uint64_t bytes);

    /// Send one the other way. It is urgent if any flow can be, as TCP's acknowledgements are.
    void SendReply(uint32_t flow, uint64_t bytes);

    /**
     * Called at the destination once each cell of a message has arrived or been dropped. Unless
     * overridden, it delivers what has arrived.
     * @param flow the flow
     * @param bytes the message's size
     * @param arrived less than that if cells were dropped
     */
    virtual void ReceiveData(uint32_t flow, uint64_t bytes, uint64_t arrived);

    /// The same for a reply, at the source. Unless overridden, it does nothing.
    virtual void ReceiveReply(uint32_t flow, uint64_t bytes, uint64_t arrived);

  private:
    Ptr<OrnNetDevice> GetDevice(uint32_t host) const;
    uint32_t GetPlace(uint32_t host) const;
    uint64_t GetFirstTag(bool reply) const;
    bool IsOwnTag(uint64_t tag, bool reply) const;
    void Transmit(uint32_t flow, uint64_t bytes, bool reply);
    void TransmitFrom(uint32_t host, uint32_t flow, uint64_t bytes, bool reply);
    void OnTransferEnd(const OrnTransfer& transfer);

    Ptr<OrnCircuitChannel> m_channel;
    Ptr<OrnCellRacks> m_racks; ///< null if the hosts are the nodes
};

} // namespace ns3

#endif // ORN_CELL_TRANSPORT_H
