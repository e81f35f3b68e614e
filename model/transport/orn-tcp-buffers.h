// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TCP_BUFFERS_H
#define ORN_TCP_BUFFERS_H

#include "ns3/node.h"
#include "ns3/socket.h"

namespace ns3
{

/// Aggregated to a network's node: the send buffers that suit its flows, and those of its rack.
class OrnTcpBuffers : public Object
{
  public:
    /// In bytes.
    struct Sizes
    {
        uint32_t usual;  ///< TCP's default, which suits the longest path
        uint32_t urgent; ///< for an urgent flow
        uint32_t inRack; ///< for a flow between two hosts of the node
    };

    static TypeId GetTypeId();

    /// Give a node sizes, in place of any that it has.
    static void Install(Ptr<Node> node, const Sizes& sizes);

    /// Fit a sender to its path, if its network has sizes and its own is the usual one.
    static void Fit(Socket& socket, Ptr<Node> receiver, bool urgent);

  private:
    static Ptr<OrnTcpBuffers> Find(Ptr<Node> host);

    Sizes m_sizes{};
};

} // namespace ns3

#endif // ORN_TCP_BUFFERS_H
