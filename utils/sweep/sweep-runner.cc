// SPDX-License-Identifier: GPL-2.0-only

#include "sweep-runner.h"

#include "../options/named-options.h"
#include "../run-progress.h"

#include "ns3/orn-child-process.h"
#include "ns3/orn-fields.h"
#include "ns3/orn-output-directory.h"
#include "ns3/orn-results.h"

#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/trim.hpp>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <iostream>
#include <link.h>
#include <list>
#include <sys/prctl.h>
#include <unistd.h>
#include <utility>

namespace ns3::orncli
{

namespace
{

// Unlike its path, this stays the same program if it is rebuilt during a sweep.
constexpr const char* THIS_PROGRAM = "/proc/self/exe";

/// The variable in which a sweep tells its runs its process id.
constexpr const char* SWEEP_PID = "ORN_SWEEP_PID";

volatile std::sig_atomic_t g_sweepSignal = 0;

/// @return a checksum of this program and its library, so that changed code gives new results
std::string
ChecksumOfProgram()
{
    std::string sum = OrnChecksumOfFile(THIS_PROGRAM);
    dl_iterate_phdr(
        [](dl_phdr_info* library, size_t, void* text) {
            if (boost::contains(std::filesystem::path(library->dlpi_name).filename().string(),
                                "orn"))
            {
                *static_cast<std::string*>(text) += " " + OrnChecksumOfFile(library->dlpi_name);
            }
            return 0;
        },
        &sum);
    return sum;
}

/// @return the cause of a run's failure: its last message, which follows any notes
std::string
CauseOfFailure(int status, const std::string& errors)
{
    constexpr int KILLED = 128;
    if (status > KILLED)
    {
        return std::string("ended by a signal: ") + strsignal(status - KILLED);
    }
    const std::string text = boost::trim_copy(errors);
    const size_t message = ("\n" + text).rfind("\norn: ");
    if (message == std::string::npos || boost::ends_with(text, "the error above"))
    {
        return "exit status " + std::to_string(status) + ": " + text;
    }
    return text.substr(message + std::strlen("orn: "));
}

class SweepRunner
{
  public:
    SweepRunner(SweepGrid& grid, const std::string& directory)
        : m_grid(grid),
          m_directory(directory),
          m_program(ChecksumOfProgram())
    {
    }

    void Run(size_t jobs)
    {
        // Each point's first run comes before any second, so that an early look shows all points.
        std::list<OrnSweepRun*> waiting;
        for (size_t repeat = 0; repeat < m_grid.repeats; ++repeat)
        {
            for (size_t i = repeat; i < m_grid.runs.size(); i += m_grid.repeats)
            {
                if (!Resume(m_grid.runs[i]))
                {
                    waiting.push_back(&m_grid.runs[i]);
                }
            }
        }
        m_done = m_grid.runs.size() - waiting.size();
        std::cerr << m_grid.runs.size() << " runs, " << m_done << " done before, " << jobs
                  << " at a time\n";
        for (bool told = false; !m_jobs.empty() || (!waiting.empty() && g_sweepSignal == 0);)
        {
            for (; m_jobs.size() < jobs && !waiting.empty() && g_sweepSignal == 0;
                 waiting.pop_front())
            {
                m_jobs.emplace_back(*waiting.front(), CommandOf(*waiting.front()));
            }
            const bool tell = g_sweepSignal != 0 && !std::exchange(told, true);
            std::vector<OrnChildProcess*> children;
            for (Job& job : m_jobs)
            {
                children.push_back(&job.child);
                if (tell)
                {
                    // It may have had the same signal, and a second would not let it tidy up.
                    job.child.Signal(g_sweepSignal == SIGINT ? SIGTERM : SIGINT);
                }
            }
            OrnChildProcess::Serve(children);
            m_jobs.remove_if([this](Job& job) { return Collect(job); });
        }
    }

  private:
    struct Job
    {
        Job(OrnSweepRun& run, const std::vector<std::string>& command)
            : run(run),
              child(command)
        {
        }

        OrnSweepRun& run;
        OrnChildProcess child;
        size_t relayed{0}; ///< bytes of its standard error
    };

    std::vector<std::string> CommandOf(const OrnSweepRun& run) const
    {
        std::vector<std::string> command{THIS_PROGRAM, "run", "--out=" + PathOf(run, "")};
        if (std::none_of(run.words.begin(), run.words.end(), [](const std::string& word) {
                return boost::starts_with(word, "--report=");
            }))
        {
            command.emplace_back("--report=false");
        }
        command.insert(command.end(), run.words.begin(), run.words.end());
        return command;
    }

    std::string PathOf(const OrnSweepRun& run, const char* name) const
    {
        return m_directory / run.directory / name;
    }

    /// @return all that decides a run's results, and a checksum of its summary
    std::string StampOf(const OrnSweepRun& run)
    {
        OrnFields stamp{{"program", m_program},
                        {"summary", OrnChecksumOfFile(PathOf(run, "summary.json"))}};
        for (const char* variable : {"NS_GLOBAL_VALUE", "NS_ATTRIBUTE_DEFAULT"})
        {
            const char* value = std::getenv(variable);
            stamp.emplace_back(variable, std::string(value == nullptr ? "" : value));
        }
        std::vector<std::string> words = run.words;
        for (const std::string& word : run.words)
        {
            if (const auto [name, value] = Options::Split(word); name == "workload")
            {
                const std::vector<std::string> more = NamedOptions(value).words;
                words.insert(words.end(), more.begin(), more.end());
            }
        }
        for (const std::string& word : words)
        {
            // Any value may name an input file. Each is read once, before the first run starts.
            std::string path = word.substr(word.find('=') + 1);
            path.erase(0, boost::starts_with(path, "file:") ? std::strlen("file:") : 0);
            const auto [input, added] = m_inputs.try_emplace(path);
            if (added)
            {
                input->second = OrnChecksumOfFile(path);
            }
            stamp.emplace_back(word, input->second);
        }
        return OrnToJson(stamp);
    }

    void Load(OrnSweepRun& run) const
    {
        OrnResults all = OrnReadResultsOfSweep(PathOf(run, ""));
        if (OrnFieldOf(all.summary, "partial") != OrnValue(true))
        {
            run.results = std::move(all);
        }
    }

    bool Resume(OrnSweepRun& run)
    {
        try
        {
            if (const std::string stamp = StampOf(run); stamp == OrnReadFile(PathOf(run, STAMP)))
            {
                Load(run);
            }
        }
        catch (const OrnError&)
        {
            return false;
        }
        return run.results.has_value();
    }

    /// Pass on what a run has said: each warning once in the sweep, and progress now and then.
    void Relay(Job& job, bool failed)
    {
        using namespace std::chrono_literals;
        const std::string& text = job.child.Errors();
        for (size_t end = 0; (end = text.find('\n', job.relayed)) != std::string::npos;
             job.relayed = end + 1)
        {
            const std::string line = text.substr(job.relayed, end - job.relayed);
            // The last line may be the cause of a failure, which is told with the run's number.
            const bool progress = boost::starts_with(line, PROGRESS_PREFIX);
            if (end + 1 == text.size() && !progress && (failed || !job.child.Ended()))
            {
                return;
            }
            const auto now = std::chrono::steady_clock::now();
            const bool routine =
                boost::starts_with(line, "Results are in ") || boost::contains(line, "; drew ");
            if (progress ? now - m_lastSaid >= 30s : !routine && m_said.insert(line).second)
            {
                m_lastSaid = now;
                std::cerr << line << (m_grid.axes.empty() ? "" : " [" + m_grid.Label(job.run) + "]")
                          << '\n';
            }
        }
    }

    /// @return true if the job has ended
    bool Collect(Job& job)
    {
        const int status = job.child.Ended() ? job.child.Wait() : 0;
        Relay(job, status != 0);
        if (!job.child.Ended())
        {
            return false;
        }
        OrnSweepRun& run = job.run;
        try
        {
            if (status != 0)
            {
                throw OrnError(CauseOfFailure(status, job.child.Errors()));
            }
            Load(run);
            if (!run.results)
            {
                throw OrnError("it was interrupted");
            }
            OrnWriteFile(PathOf(run, STAMP), StampOf(run));
        }
        catch (const OrnError& error)
        {
            run.results.reset();
            if (g_sweepSignal != 0)
            {
                return true;
            }
            run.error = error.what();
        }
        std::cerr << '[' << ++m_done << '/' << m_grid.runs.size() << "] " << m_grid.Label(run)
                  << (m_grid.axes.empty() ? "" : ", ") << "run " << run.rngRun
                  << (run.results ? "" : " FAILED: " + run.error) << '\n';
        return true;
    }

    static constexpr const char* STAMP = ".orn-sweep";

    SweepGrid& m_grid;
    std::filesystem::path m_directory;
    std::string m_program;
    std::map<std::string, std::string> m_inputs; ///< checksums, by path
    std::list<Job> m_jobs;
    size_t m_done{0};
    std::set<std::string> m_said;
    std::chrono::steady_clock::time_point m_lastSaid{std::chrono::steady_clock::now()};
};

} // namespace

int
RunSweep(SweepGrid& grid, const std::string& directory, size_t jobs)
{
    for (const int signal : {SIGINT, SIGTERM})
    {
        std::signal(signal, [](int caught) { g_sweepSignal = caught; });
    }
    setenv(SWEEP_PID, std::to_string(getpid()).c_str(), 1);
    SweepRunner(grid, directory).Run(jobs);
    return g_sweepSignal;
}

void
EndWithSweep()
{
    const char* sweep = std::getenv(SWEEP_PID);
    if (sweep == nullptr)
    {
        return;
    }
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    // The sweep may have been killed before that.
    if (std::to_string(getppid()) != sweep)
    {
        std::_Exit(EXIT_FAILURE);
    }
    unsetenv(SWEEP_PID);
}

} // namespace ns3::orncli
