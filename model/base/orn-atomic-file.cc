// SPDX-License-Identifier: GPL-2.0-only

#include "orn-atomic-file.h"

#include "orn-error.h"

#include <cerrno>
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <fstream>
#include <unistd.h>
#include <utility>

namespace ns3
{

OrnAtomicFile::OrnAtomicFile(const std::string& path)
    : m_path(path),
      m_target(path)
{
    namespace fs = std::filesystem;
    // Past a file size limit, write() then fails instead of killing the program.
    std::signal(SIGXFSZ, SIG_IGN);
    std::error_code error;
    if (fs::exists(path, error))
    {
        if (!fs::is_regular_file(path, error))
        {
            throw OrnError("cannot write ", path, ": it is not a regular file");
        }
        m_target = fs::canonical(path);
    }
    for (unsigned attempt = 0; m_descriptor < 0; ++attempt)
    {
        const std::string name = ".orn-" + std::to_string(getpid()) + "-" + std::to_string(attempt);
        m_temporary = fs::path(m_target).replace_filename(name + ".tmp");
        m_descriptor = open(m_temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (m_descriptor < 0 && errno != EEXIST)
        {
            Fail();
        }
    }
}

OrnAtomicFile::~OrnAtomicFile()
{
    if (m_descriptor >= 0)
    {
        close(m_descriptor);
    }
    if (!m_temporary.empty())
    {
        unlink(m_temporary.c_str());
    }
}

void
OrnAtomicFile::Fail() const
{
    throw OrnError("cannot write ", m_path, ": ", std::strerror(errno));
}

void
OrnAtomicFile::Write(std::string_view text)
{
    constexpr size_t BUFFER_BYTES = 1 << 20;
    m_buffer += text;
    if (m_buffer.size() >= BUFFER_BYTES)
    {
        Flush();
    }
}

void
OrnAtomicFile::Flush()
{
    for (std::string_view rest = m_buffer; !rest.empty();)
    {
        const ssize_t written = write(m_descriptor, rest.data(), rest.size());
        if (written >= 0)
        {
            rest.remove_prefix(written);
        }
        else if (errno != EINTR)
        {
            Fail();
        }
    }
    m_buffer.clear();
}

const std::string&
OrnAtomicFile::Close()
{
    if (m_descriptor >= 0)
    {
        Flush();
        // Some file systems report a full disk only here.
        if (fsync(m_descriptor) != 0 || close(std::exchange(m_descriptor, -1)) != 0)
        {
            Fail();
        }
    }
    return m_temporary;
}

void
OrnAtomicFile::Commit()
{
    if (std::rename(Close().c_str(), m_target.c_str()) != 0)
    {
        Fail();
    }
    m_temporary.clear();
}

void
OrnWriteFile(const std::string& path, std::string_view text)
{
    OrnAtomicFile file(path);
    file.Write(text);
    file.Commit();
}

std::string
OrnReadFile(const std::string& path)
{
    constexpr uintmax_t MOST_BYTES = 64 << 20;
    std::error_code error;
    const uintmax_t size = std::filesystem::file_size(path, error);
    if (error || size > MOST_BYTES)
    {
        throw OrnError("cannot read ", path, ": ", error ? error.message() : "it is too large");
    }
    std::string text(size, '\0');
    if (!std::ifstream(path, std::ios::binary).read(text.data(), std::streamsize(size)))
    {
        throw OrnError("cannot read ", path, ": ", std::strerror(errno));
    }
    return text;
}

} // namespace ns3
