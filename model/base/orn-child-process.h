// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_CHILD_PROCESS_H
#define ORN_CHILD_PROCESS_H

#include <string>
#include <sys/types.h>
#include <vector>

namespace ns3
{

/// Another program, started without a shell. One that is not waited for is killed.
class OrnChildProcess
{
  public:
    /**
     * Throws std::system_error if the program cannot be started.
     * @param words the program, which is looked for on the PATH, and its arguments
     * @param input what it reads on its standard input
     */
    explicit OrnChildProcess(std::vector<std::string> words, std::string input = "");
    ~OrnChildProcess();
    OrnChildProcess(const OrnChildProcess&) = delete;
    OrnChildProcess& operator=(const OrnChildProcess&) = delete;

    /// Serve the children's input and output until some moves, a signal comes or 0.1 s passes.
    static void Serve(const std::vector<OrnChildProcess*>& children);

    /// @return true if it has closed its output, so that Wait() will be brief
    bool Ended() const;

    /// Send it a signal, unless it has been waited for.
    void Signal(int signal) const;

    /// Wait for its end. @return its exit status, or 128 plus the signal that killed it
    int Wait();

    /// @return after Wait(), the peak resident memory of it or of its largest descendant
    double PeakMegabytes() const;

    /// @return after Wait(), the time that processors spent on it and its descendants
    double ProcessorSeconds() const;

    /// @return what it has written to its standard output
    const std::string& Output() const;

    /// @return what it has written to its standard error
    const std::string& Errors() const;

  private:
    /// An end of one of the child's standard streams, and the text that passes through it.
    struct Stream
    {
        int descriptor{-1};
        std::string text;

        ~Stream();
        void Close();
        void Send();
        void Receive();
    };

    Stream m_input;
    Stream m_theirInput; ///< kept open, so that writing to a child that has ended raises no SIGPIPE
    Stream m_output;
    Stream m_errors;
    pid_t m_pid{0};
    double m_peakMegabytes{0};
    double m_processorSeconds{0};
};

} // namespace ns3

#endif // ORN_CHILD_PROCESS_H
