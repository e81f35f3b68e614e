// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_ATOMIC_FILE_H
#define ORN_ATOMIC_FILE_H

#include <string>
#include <string_view>

namespace ns3
{

/**
 * A file that appears whole or not at all. It is written under a temporary name beside its place,
 * and removed unless committed. Every failure, a full disk among them, is an OrnError.
 */
class OrnAtomicFile
{
  public:
    /// @param path where the file is to be; if something is there, it must be a regular file
    explicit OrnAtomicFile(const std::string& path);
    ~OrnAtomicFile();
    OrnAtomicFile(const OrnAtomicFile&) = delete;
    OrnAtomicFile& operator=(const OrnAtomicFile&) = delete;

    /// Append text. It is buffered, so small pieces are cheap.
    void Write(std::string_view text);

    /// Put all that was written on the disk. @return the temporary name
    const std::string& Close();

    /// Close the file and move it to its place.
    void Commit();

  private:
    void Flush();
    [[noreturn]] void Fail() const;

    std::string m_path;
    std::string m_target; ///< m_path with symbolic links followed
    std::string m_temporary;
    std::string m_buffer;
    int m_descriptor{-1};
};

/// Write a whole file through an OrnAtomicFile.
void OrnWriteFile(const std::string& path, std::string_view text);

/// @return the contents of a regular file of at most 64 MiB; throws OrnError
std::string OrnReadFile(const std::string& path);

} // namespace ns3

#endif // ORN_ATOMIC_FILE_H
