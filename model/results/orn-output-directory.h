// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_OUTPUT_DIRECTORY_H
#define ORN_OUTPUT_DIRECTORY_H

#include "ns3/orn-atomic-file.h"

#include <filesystem>
#include <list>
#include <vector>

namespace ns3
{

/**
 * A directory in which a set of files replaces the set before it, and nothing else. The hidden file
 * .orn-files lists the set with checksums, which tell it from a user's files of the same names.
 */
class OrnOutputDirectory
{
  public:
    /**
     * Create the directory and hold it. Throws OrnError if it cannot be written, is held by
     * another, holds another command's set, or has a file under one of the names that orn did not
     * write. @param path the directory @param command the command that writes to it @param names
     * the files that a set may have
     */
    OrnOutputDirectory(const std::string& path,
                       std::string command,
                       const std::vector<std::string>& names);

    /// Removes the directories that it made, if they are still empty.
    ~OrnOutputDirectory();
    OrnOutputDirectory(const OrnOutputDirectory&) = delete;
    OrnOutputDirectory& operator=(const OrnOutputDirectory&) = delete;

    /// @return a new file of the next set
    OrnAtomicFile& Add(const std::string& name);

    /**
     * Replace the old set, once all of the new one is on the disk. The file added last goes first
     * and comes last, so that a set which has it is whole, even after a crash.
     */
    void Commit();

    /// @return the path of a file in the directory
    std::string PathOf(const std::string& name) const;

  private:
    /// @return the files of the old set that are unchanged; throws if another is in the way
    std::vector<std::string> OldSet(const std::vector<std::string>& needed) const;
    void Release();

    std::filesystem::path m_path;
    std::string m_command;
    int m_lock{-1};                            ///< the directory's descriptor
    std::vector<std::filesystem::path> m_made; ///< outermost first
    std::vector<std::string> m_names;          ///< of the files added
    std::list<OrnAtomicFile> m_files;
};

/// @return a checksum of a regular file's contents; empty if it cannot be read
std::string OrnChecksumOfFile(const std::string& path);

} // namespace ns3

#endif // ORN_OUTPUT_DIRECTORY_H
