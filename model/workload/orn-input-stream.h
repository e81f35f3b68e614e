// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_INPUT_STREAM_H
#define ORN_INPUT_STREAM_H

#include <cstdint>
#include <istream>
#include <memory>
#include <string>
#include <string_view>

namespace ns3
{

/// Past its first ORN_FREE_GZIP_BYTES, a gzipped file may be at most so many times its own size.
constexpr uint64_t ORN_MAX_GZIP_RATIO = 500;
constexpr uint64_t ORN_FREE_GZIP_BYTES = uint64_t{64} << 20;

/**
 * A user's file, unpacked if it is gzipped, whose beginning can be seen before it is read. It reads
 * forwards only, so pipes work. Reading throws OrnError for a damaged file.
 */
class OrnInputStream : private std::streambuf, public std::istream
{
  public:
    /// @param source must outlive this @param name what errors call it
    OrnInputStream(std::istream& source, std::string name);
    ~OrnInputStream() override;

    /// @return the first 64 KiB, or all if there is less; valid until the first read
    std::string_view Head() const;

    /// @return what errors call the file
    const std::string& Name() const;

  private:
    class Inflater;

    std::streambuf::int_type underflow() override;
    void ReadBlock(std::string& block);

    std::istream& m_source;
    std::string m_name;
    std::string m_block;
    std::unique_ptr<Inflater> m_inflater; ///< null unless the file is gzipped
};

} // namespace ns3

#endif // ORN_INPUT_STREAM_H
