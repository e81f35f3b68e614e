// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_DEMAND_H
#define ORN_DEMAND_H

#include "orn-certificate.h"

#include <iosfwd>
#include <string>

namespace ns3
{

/// What each node (the row) sends to each node (the column) in every slot; nothing is negative.
using OrnDemand = std::vector<std::vector<OrnFraction>>;

/// The most nodes of a demand that is read from a file.
constexpr uint32_t ORN_MAX_DEMAND_NODES = 2048;

/**
 * @ingroup orn
 * How much of one demand a design carries.
 */
struct OrnDemandCertificate
{
    OrnFraction scale;      ///< the largest multiple of the demand, in cells a slot, that fits
    OrnFraction throughput; ///< the largest row or column sum of that multiple, for each uplink
    OrnLink link;           ///< a link that it fills
};

/**
 * @ingroup orn
 * A demand, and how it was read.
 */
struct OrnDemandFile
{
    OrnDemand demand;               ///< a square matrix
    std::vector<std::string> notes; ///< what the user should know about the reading
};

/**
 * @ingroup orn
 * Read decimals or fractions: a matrix, with or without labels, or a list of pairs.
 * @param path a file or pipe; "-" is standard input
 * @param nodes a file that lists only some nodes is filled up to so many
 * @return the demand
 * @throws OrnError with the file, the line and the cause
 */
OrnDemandFile OrnReadDemandFile(const std::string& path, uint32_t nodes = 0);

/// @return the same, from a stream that errors call @p name
OrnDemandFile OrnReadDemandFile(std::istream& stream, const std::string& name, uint32_t nodes = 0);

/// @return the demand alone of OrnReadDemandFile()
OrnDemand OrnReadDemand(const std::string& path);

/// @return the throughput that a square demand requests: its largest row or column sum
OrnFraction OrnGetRequestedThroughput(const OrnDemand& demand);

/**
 * @ingroup orn
 * Throws OrnError if the demand requests more than @p rate.
 * @return a demand that is nowhere smaller and whose rows and columns all sum to @p rate
 */
OrnDemand OrnInflateDemand(OrnDemand demand, const OrnFraction& rate);

/**
 * @ingroup orn
 * Follow the paths of one demand. Throws as OrnCertify() does, and for a demand of the wrong size
 * or one that loads no link.
 */
OrnDemandCertificate OrnCertifyDemand(const OrnRouting& routing,
                                      const OrnDemand& demand,
                                      double workLimit = ORN_WORK_LIMIT);

} // namespace ns3

#endif // ORN_DEMAND_H
