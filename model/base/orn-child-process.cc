// SPDX-License-Identifier: GPL-2.0-only

#include "orn-child-process.h"

#include <array>
#include <cerrno>
#include <csignal>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <system_error>
#include <unistd.h>
#include <utility>

namespace ns3
{

OrnChildProcess::Stream::~Stream()
{
    Close();
}

void
OrnChildProcess::Stream::Close()
{
    if (descriptor >= 0)
    {
        close(std::exchange(descriptor, -1));
    }
}

void
OrnChildProcess::Stream::Send()
{
    const ssize_t sent = write(descriptor, text.data(), text.size());
    if (sent > 0)
    {
        text.erase(0, sent);
    }
    if (text.empty() || (sent < 0 && errno != EAGAIN && errno != EINTR))
    {
        Close();
    }
}

void
OrnChildProcess::Stream::Receive()
{
    std::array<char, 1 << 16> block{};
    const ssize_t received = read(descriptor, block.data(), block.size());
    if (received > 0)
    {
        text.append(block.data(), received);
    }
    else if (received == 0 || errno != EINTR)
    {
        Close();
    }
}

OrnChildProcess::OrnChildProcess(std::vector<std::string> words, std::string input)
{
    m_input.text = std::move(input);
    Stream theirOutput;
    Stream theirErrors;
    for (const auto& [reader, writer] : {std::pair(&m_theirInput, &m_input),
                                         std::pair(&m_output, &theirOutput),
                                         std::pair(&m_errors, &theirErrors)})
    {
        std::array<int, 2> ends{};
        if (pipe2(ends.data(), O_CLOEXEC) != 0)
        {
            throw std::system_error(errno, std::generic_category(), "cannot start " + words[0]);
        }
        reader->descriptor = ends[0];
        writer->descriptor = ends[1];
    }
    fcntl(m_input.descriptor, F_SETFL, O_NONBLOCK);
    std::vector<char*> arguments;
    arguments.reserve(words.size() + 1);
    for (std::string& word : words)
    {
        arguments.push_back(word.data());
    }
    arguments.push_back(nullptr);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, m_theirInput.descriptor, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, theirOutput.descriptor, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, theirErrors.descriptor, STDERR_FILENO);
    const int error =
        posix_spawnp(&m_pid, arguments[0], &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
    {
        throw std::system_error(error, std::generic_category(), "cannot start " + words[0]);
    }
}

OrnChildProcess::~OrnChildProcess()
{
    if (m_pid > 0)
    {
        kill(m_pid, SIGKILL);
        waitpid(m_pid, nullptr, 0);
    }
}

void
OrnChildProcess::Serve(const std::vector<OrnChildProcess*>& children)
{
    std::vector<Stream*> streams;
    std::vector<pollfd> polled;
    for (OrnChildProcess* child : children)
    {
        for (Stream* stream : {&child->m_input, &child->m_output, &child->m_errors})
        {
            streams.push_back(stream);
            polled.push_back(
                {stream->descriptor, short(stream == &child->m_input ? POLLOUT : POLLIN), 0});
        }
    }
    constexpr int TIMEOUT_MS = 100;
    poll(polled.data(), polled.size(), TIMEOUT_MS);
    for (size_t i = 0; i < polled.size(); ++i)
    {
        if (polled[i].revents != 0)
        {
            polled[i].events == POLLOUT ? streams[i]->Send() : streams[i]->Receive();
        }
    }
}

bool
OrnChildProcess::Ended() const
{
    return m_output.descriptor < 0 && m_errors.descriptor < 0;
}

void
OrnChildProcess::Signal(int signal) const
{
    if (m_pid > 0)
    {
        kill(m_pid, signal);
    }
}

int
OrnChildProcess::Wait()
{
    while (!Ended())
    {
        Serve({this});
    }
    int status = 0;
    rusage usage{};
    while (wait4(m_pid, &status, 0, &usage) < 0 && errno == EINTR)
    {
    }
    m_peakMegabytes = static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
    for (const timeval& time : {usage.ru_utime, usage.ru_stime})
    {
        m_processorSeconds +=
            static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
    }
    m_pid = 0;
    return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

double
OrnChildProcess::ProcessorSeconds() const
{
    return m_processorSeconds;
}

double
OrnChildProcess::PeakMegabytes() const
{
    return m_peakMegabytes;
}

const std::string&
OrnChildProcess::Output() const
{
    return m_output.text;
}

const std::string&
OrnChildProcess::Errors() const
{
    return m_errors.text;
}

} // namespace ns3
