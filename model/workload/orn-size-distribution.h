// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SIZE_DISTRIBUTION_H
#define ORN_SIZE_DISTRIBUTION_H

#include <cstdint>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ns3
{

class OrnTableReader;

/// The payload of a packet in size distributions that count packets.
constexpr uint32_t ORN_CDF_PACKET_BYTES = 1460;

/**
 * @ingroup orn
 * A distribution of flow sizes, from a table of its cumulative distribution function. Sizes are
 * uniform between rows, or in steps only those that are listed, and at least one byte.
 */
class OrnSizeDistribution
{
  public:
    /**
     * @param path a file of "size probability" or "size 1 probability" rows
     * @param unitBytes the bytes in one unit of size; 0 to go by the file's form
     * @param steps whether to draw only the listed sizes; by default if a mean line shows so
     * @throws OrnError with the file, the line and the cause
     */
    explicit OrnSizeDistribution(const std::string& path,
                                 uint32_t unitBytes = 0,
                                 std::optional<bool> steps = {});

    /**
     * @param stream the table
     * @param name what errors call it
     * @param unitBytes the bytes in one unit of size; 0 to go by the table's form
     * @param steps whether to draw only the listed sizes; by default if a mean line shows so
     */
    OrnSizeDistribution(std::istream& stream,
                        const std::string& name,
                        uint32_t unitBytes = 0,
                        std::optional<bool> steps = {});

    /// @return a Pareto distribution of shape 1/2 from 500 B to 2 MB, whose mean is 31.6 kB
    static OrnSizeDistribution HeavyTailed();

    /**
     * @param probability from 0 to 1
     * @return the size in bytes that this share of the flows do not exceed
     */
    uint64_t GetQuantile(double probability) const;

    /// @return the mean size in bytes
    double GetMean() const;

    /// @return the bytes in one unit of the table's sizes
    uint32_t GetUnitBytes() const;

    /// @return true if the table's probabilities run to 100
    bool IsInPercent() const;

    /// @return true if only the listed sizes are drawn
    bool HasSteps() const;

    /// @return what the user should know, such as a doubt about the unit
    const std::vector<std::string>& GetNotes() const;

  private:
    struct Curve;

    /// Read a table, with the constructors' arguments.
    void Read(OrnTableReader& table, uint32_t unitBytes, std::optional<bool> steps);

    std::shared_ptr<const Curve> m_curve; ///< size by probability
};

} // namespace ns3

#endif // ORN_SIZE_DISTRIBUTION_H
