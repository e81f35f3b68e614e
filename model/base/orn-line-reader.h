// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_LINE_READER_H
#define ORN_LINE_READER_H

#include <cstdint>
#include <fstream>
#include <string>
#include <string_view>

namespace ns3
{

/// The most bytes in a line: room for a schedule's row on the largest fabric.
constexpr size_t ORN_MAX_LINE_BYTES = size_t{32} << 20;

/// The most lines in a file.
constexpr uint64_t ORN_MAX_LINES = 250'000'000;

/**
 * Turns a file into lines of UTF-8, whatever its byte-order mark, encoding and line ends. It reads
 * forwards only, so pipes work. Bytes of a legacy code page pass through: they can only stand in
 * titles, comments and notes.
 */
class OrnLineReader
{
  public:
    /// @param path a file or pipe; "-" is standard input
    explicit OrnLineReader(const std::string& path);

    /// @param stream must outlive the reader @param name what errors call it
    OrnLineReader(std::istream& stream, std::string name);

    /// Read a line, without its end. @return false at the end of the file
    bool Next(std::string& line);

    /// @return the number of the last line read, from 1
    uint64_t Line() const;

    /// @return what errors call the file
    const std::string& Name() const;

  private:
    bool Fill();
    size_t DetectEncoding(std::string_view start);
    void Transcode(std::string_view bytes);

    std::string m_name;
    std::ifstream m_file;
    std::istream& m_stream;
    std::string m_text;      ///< the decoded block
    size_t m_position{0};    ///< the first byte of m_text that is not yet in a line
    size_t m_unitBytes{0};   ///< 1, 2 or 4; 0 before the first block
    bool m_bigEndian{false}; ///< the order of bytes in a unit
    bool m_afterCr{false};   ///< a line feed that comes next belongs to the last line
    uint64_t m_line{0};
};

} // namespace ns3

#endif // ORN_LINE_READER_H
