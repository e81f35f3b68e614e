// SPDX-License-Identifier: GPL-2.0-only

#include "orn-output-directory.h"

#include "orn-fields.h"

#include "ns3/hash.h"
#include "ns3/orn-error.h"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <fcntl.h>
#include <fstream>
#include <sys/file.h>
#include <unistd.h>

namespace ns3
{

namespace
{

constexpr const char* FILE_LIST = ".orn-files";

/// While it lives, signals wait. At its end the directory's changes are on the disk.
class DirectoryTransaction
{
  public:
    explicit DirectoryTransaction(int descriptor)
        : m_descriptor(descriptor)
    {
        sigset_t all;
        sigfillset(&all);
        pthread_sigmask(SIG_BLOCK, &all, &m_signals);
    }

    ~DirectoryTransaction()
    {
        fsync(m_descriptor);
        pthread_sigmask(SIG_SETMASK, &m_signals, nullptr);
    }

    DirectoryTransaction(const DirectoryTransaction&) = delete;
    DirectoryTransaction& operator=(const DirectoryTransaction&) = delete;

  private:
    int m_descriptor;
    sigset_t m_signals{};
};

} // namespace

std::string
OrnChecksumOfFile(const std::string& path)
{
    std::error_code error;
    std::ifstream file;
    if (std::filesystem::is_regular_file(path, error))
    {
        file.open(path, std::ios::binary);
    }
    if (!file.is_open())
    {
        return "";
    }
    constexpr size_t BLOCK = 1 << 16;
    uint64_t sum = 0;
    for (std::string block(BLOCK, '\0'); file.read(block.data(), block.size()).gcount() > 0;)
    {
        block.resize(file.gcount());
        // The list of files must not differ between repeats of a run, as its wall time does.
        const size_t wall = block[0] == '{' ? block.find("\n  \"wall_s\":") : std::string::npos;
        std::string hashed = std::to_string(sum) + block.substr(0, wall);
        if (wall != std::string::npos)
        {
            hashed += block.substr(std::min(block.find('\n', wall + 1), block.size()));
        }
        sum = Hash64(hashed.data(), hashed.size());
        block.resize(1 << 20);
    }
    return file.bad() ? "" : std::to_string(sum);
}

OrnOutputDirectory::OrnOutputDirectory(const std::string& path,
                                       std::string command,
                                       const std::vector<std::string>& names)
    : m_path(path),
      m_command(std::move(command))
{
    try
    {
        std::filesystem::path part;
        for (const auto& step : m_path)
        {
            part /= step;
            std::error_code error;
            if (std::filesystem::create_directory(part, error))
            {
                m_made.push_back(part);
            }
            else if (std::error_code ignored; !std::filesystem::is_directory(part, ignored))
            {
                throw OrnError("cannot make the directory ", part.string(), ": ", error.message());
            }
        }
        m_lock = open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
        // Some network file systems cannot lock or sync a directory, and are usable without.
        if (flock(m_lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        {
            m_made.clear();
            throw OrnError("another process is writing its results there; wait for it, or choose "
                           "another directory");
        }
        OrnAtomicFile probe(PathOf(FILE_LIST));
        probe.Write(OrnToJson({}));
        probe.Close();
        OldSet(names);
    }
    catch (const OrnError& error)
    {
        Release();
        throw OrnError("--out=", path, ": ", error.what());
    }
}

OrnOutputDirectory::~OrnOutputDirectory()
{
    Release();
}

void
OrnOutputDirectory::Release()
{
    m_files.clear();
    for (; !m_made.empty(); m_made.pop_back())
    {
        rmdir(m_made.back().c_str());
    }
    if (m_lock >= 0)
    {
        close(m_lock);
    }
}

std::string
OrnOutputDirectory::PathOf(const std::string& name) const
{
    return m_path / name;
}

std::vector<std::string>
OrnOutputDirectory::OldSet(const std::vector<std::string>& needed) const
{
    namespace fs = std::filesystem;
    std::error_code error;
    const std::string listPath = PathOf(FILE_LIST);
    const OrnFields list = fs::exists(listPath, error) ? OrnReadJson(listPath) : OrnFields();
    std::vector<std::string> ours;
    for (const auto& [name, sum] : list)
    {
        if (name.find('/') == std::string::npos &&
            fs::is_regular_file(fs::symlink_status(PathOf(name), error)) &&
            OrnTextOf(sum) == OrnChecksumOfFile(PathOf(name)))
        {
            ours.push_back(name);
        }
    }
    const std::string command = OrnTextOf(OrnFieldOf(list, "command"));
    if (!ours.empty() && command != m_command)
    {
        throw OrnError("it holds the results of 'orn ", command, "'; choose another directory");
    }
    for (const std::string& name : needed)
    {
        if (fs::exists(fs::symlink_status(PathOf(name), error)) &&
            std::find(ours.begin(), ours.end(), name) == ours.end())
        {
            throw OrnError("will not overwrite ",
                           PathOf(name),
                           ", which orn did not write or which has changed since; move it, or "
                           "choose another directory");
        }
    }
    return ours;
}

OrnAtomicFile&
OrnOutputDirectory::Add(const std::string& name)
{
    m_names.push_back(name);
    return m_files.emplace_back(PathOf(name));
}

void
OrnOutputDirectory::Commit()
{
    OrnFields list{{"command", m_command}};
    auto name = m_names.begin();
    for (OrnAtomicFile& file : m_files)
    {
        list.emplace_back(*name++, OrnChecksumOfFile(file.Close()));
    }
    OrnAtomicFile listFile(PathOf(FILE_LIST));
    listFile.Write(OrnToJson(list));
    listFile.Close();

    const DirectoryTransaction transaction(m_lock);
    const std::vector<std::string> old = OldSet(m_names);
    for (auto file = old.rbegin(); file != old.rend(); ++file)
    {
        std::filesystem::remove(PathOf(*file));
    }
    listFile.Commit();
    for (OrnAtomicFile& file : m_files)
    {
        file.Commit();
    }
    m_files.clear();
    m_names.clear();
}

} // namespace ns3
