// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_CERTIFICATE_H
#define ORN_CERTIFICATE_H

#include "orn-fraction.h"

#include "ns3/orn-error.h"
#include "ns3/orn-routing.h"

#include <vector>

namespace ns3
{

/// A node's port in one slot of the period.
struct OrnLink
{
    OrnNodeId node; ///< the sender
    OrnSlot slot;   ///< modulo the schedule's period
    OrnPort port;   ///< the uplink
};

/// How the worst demand is found. All methods that apply give the same figures.
enum class OrnMethod
{
    AUTO,     ///< the quickest that applies
    MATCHING, ///< every path of every pair, then a maximum-weight matching for each link
    SYMMETRY, ///< the same for the paths and links of node 0, if translation-invariant
    SEPARABLE ///< for VLB, under which all permutations load a link alike: every semi-path
};

/**
 * @ingroup orn
 * What a design guarantees against every demand. Means run over all sources, destinations (the
 * source included), start slots and paths.
 */
struct OrnCertificate
{
    OrnFraction throughput;            ///< as a share of what a node's uplinks can send
    uint64_t maxLatency{0};            ///< slots from the start to the end of the last hop
    OrnFraction meanLatency;           ///< in slots
    OrnFraction meanHops;              ///< links taken
    OrnLink link;                      ///< a link that some demand at the guarantee fills
    std::vector<uint32_t> permutation; ///< that demand, as each node's destination
    OrnMethod method{OrnMethod::AUTO}; ///< the method that was used
};

/// Thrown, early, by an analysis that would need more work or memory than it is allowed.
class OrnTooLargeError : public OrnError
{
  public:
    using OrnError::OrnError;
};

/// The hops that an analysis may follow unless told otherwise: a minute or two.
constexpr double ORN_WORK_LIMIT = 4e9;

/**
 * @ingroup orn
 * Certify a design by following its paths. Throws OrnError if the routing is not oblivious, one of
 * its paths is invalid, or the method does not apply.
 * @param routing a routing that has been built
 * @param method how to do it
 * @param workLimit the most hops to follow; OrnTooLargeError is thrown if the estimate is more
 * @return the certificate
 */
OrnCertificate OrnCertify(const OrnRouting& routing,
                          OrnMethod method = OrnMethod::AUTO,
                          double workLimit = ORN_WORK_LIMIT);

/**
 * @ingroup orn
 * A rate for each of two classes, as shares of what a node's uplinks can send.
 */
struct OrnClassRates
{
    OrnFraction ordinary; ///< the most that a node sends or receives of the ordinary class
    OrnFraction urgent;   ///< likewise of the urgent class
};

/**
 * @ingroup orn
 * What two classes that share all links are guaranteed.
 */
struct OrnClassCertificate
{
    OrnCertificate ordinary; ///< with the fabric to itself
    OrnCertificate urgent;   ///< likewise
    /// From the ordinary class alone to the urgent alone. Exactly the rates on or below the lines
    /// between these are guaranteed together.
    std::vector<OrnClassRates> corners;
};

/**
 * @ingroup orn
 * Certify a routing together with its OrnRouting::GetUrgentRouting(), which OrnCertify() leaves
 * out. Throws OrnError if it has none, and as OrnCertify() does.
 * @param routing a routing that has been built
 * @param method how to do it
 * @param workLimit the most hops to follow for each class
 * @return the certificate
 */
OrnClassCertificate OrnCertifyClasses(const OrnRouting& routing,
                                      OrnMethod method = OrnMethod::AUTO,
                                      double workLimit = ORN_WORK_LIMIT);

} // namespace ns3

#endif // ORN_CERTIFICATE_H
