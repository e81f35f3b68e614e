// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RECEIVER_H
#define ORN_RECEIVER_H

#include "orn-resequencer.h"

#include "ns3/net-device.h"

#include <memory>

namespace ns3
{

class OrnFabric;

/// A device's receiving side: it checks packets, puts them in order and spaces them out.
class OrnReceiver
{
  public:
    /// The device's part.
    struct Owner
    {
        const bool& resequencing;
        const uint32_t& limit;
        const int64_t& timeoutPs;
        std::function<bool(const OrnFrame&)> check; ///< a packet has ended; false if it is lost
        std::function<void(const OrnFrame&)> handUp;
    };

    OrnReceiver(OrnFabric& fabric, const NetDevice& device, Owner owner);

    /// Receive() in an event of the device's node.
    void ReceiveSoon(const OrnFrame& frame);

    /// Take a numbered packet that has arrived or been lost.
    void Receive(const OrnFrame& frame);

    /// Likewise for a packet that need not wait for others.
    void ReceiveUnnumbered(const OrnFrame& frame);

    /// @return the packets that were lost on the fabric, to an error model or to this node's outage
    uint64_t GetDrops() const
    {
        return m_drops;
    }

  private:
    OrnFrame Check(OrnFrame frame);
    void Release(const OrnFrame& frame);
    void HandUp(const OrnFrame& frame) const;

    OrnFabric& m_fabric;
    const NetDevice& m_device;
    Owner m_owner;
    std::unique_ptr<OrnResequencer> m_resequencer;
    uint64_t m_drops{0};
    int64_t m_released{-1}; ///< the time step in which the last packet is handed up
};

} // namespace ns3

#endif // ORN_RECEIVER_H
