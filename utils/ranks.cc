// SPDX-License-Identifier: GPL-2.0-only

#include "ranks.h"

#ifdef NS3_MPI
#include "ns3/global-value.h"
#include "ns3/mpi-interface.h"
#include "ns3/string.h"
#endif

#include <chrono>
#include <exception>
#include <iostream>
#include <thread>

namespace ns3::orncli
{

#ifdef NS3_MPI

Ranks::Ranks(const Options& options)
    : m_count(options.Count("ranks", 1, 4096))
{
    if (m_count == 1)
    {
        return;
    }
    GlobalValue::Bind("SimulatorImplementationType", StringValue("ns3::DistributedSimulatorImpl"));
    int argc = 0;
    char** argv = nullptr;
    MpiInterface::Enable(&argc, &argv);
    m_rank = MpiInterface::GetSystemId();
    if (MpiInterface::GetSize() != m_count)
    {
        throw options.Error("ranks", "start the program as 'mpirun -np ", m_count, " orn run ...'");
    }
    if (!IsFirst())
    {
        std::cerr.setstate(std::ios::failbit);
    }
}

Ranks::~Ranks()
{
    if (m_count == 1)
    {
        return;
    }
    if (std::uncaught_exceptions() == 0)
    {
        MpiInterface::Disable();
    }
    else if (!IsFirst())
    {
        // Most errors strike every rank. Let the first say so, whereupon mpirun ends the others.
        std::this_thread::sleep_for(std::chrono::seconds(5));
        std::cerr.clear();
    }
}

#else

Ranks::Ranks(const Options& options)
    : m_count(options.Count("ranks", 1, 4096))
{
    if (m_count > 1)
    {
        throw options.Error("ranks",
                            "this program was built against an ns-3 without MPI; in a checkout, "
                            "'./orn run' builds one that has it");
    }
}

Ranks::~Ranks() = default;

#endif

} // namespace ns3::orncli
