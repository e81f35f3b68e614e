// SPDX-License-Identifier: GPL-2.0-only

#include "orn-vbs-schedule.h"

#include "orn-number-theory.h"
#include "orn-vbs-form.h"

#include "ns3/double.h"
#include "ns3/orn-error.h"
#include "ns3/orn-type-names.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnVbsSchedule);
static const OrnAlias VBS_SCHEDULE_ALIAS("vbs", OrnVbsSchedule::GetTypeId());

TypeId
OrnVbsSchedule::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OrnVbsSchedule")
            .SetParent<OrnPhasedSchedule>()
            .SetGroupName("Orn")
            .AddConstructor<OrnVbsSchedule>()
            .AddAttribute("Order",
                          "h: the hops of a hop-efficient semi-path. 0 takes the h for which the "
                          "node count is a prime's power h+1, and 1 if there is none.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&OrnVbsSchedule::m_givenOrder),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("Lookahead",
                          "Q: the phases in which a hop-efficient semi-path may take its hops, "
                          "from h to n. 0 lets Delta decide.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&OrnVbsSchedule::m_givenLookahead),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("Delta",
                          "Sets Q to the least number with C(Q,h) >= Delta * n. 0 takes the "
                          "largest value that the paper's theorem allows; the cyclic form of order "
                          "1 then takes a Q of at least 8.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&OrnVbsSchedule::m_delta),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("Radix",
                          "n: insist on the paper's form, with this prime and n^(h+1) nodes. 0 "
                          "follows the node count.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&OrnVbsSchedule::m_givenRadix),
                          MakeUintegerChecker<uint32_t>());
    return tid;
}

OrnVbsSchedule::OrnVbsSchedule() = default;

OrnVbsSchedule::~OrnVbsSchedule() = default;

bool
OrnVbsSchedule::HasField(uint64_t nodes, uint32_t order)
{
    const uint64_t radix = OrnCeilRoot(nodes, order + 1);
    return radix > order && OrnPower(radix, order + 1) == nodes && OrnIsPrime(radix);
}

double
OrnVbsSchedule::GetLargestDelta(uint32_t order)
{
    return 1 / (4 * (order + 1.0) * std::pow(1 + 0.5 / order, 2));
}

uint32_t
OrnVbsSchedule::GetOrder() const
{
    return m_order;
}

uint32_t
OrnVbsSchedule::GetLookahead() const
{
    return m_lookahead;
}

uint32_t
OrnVbsSchedule::ChooseOrder() const
{
    const uint32_t nodes = GetNNodes();
    const auto highest = static_cast<uint32_t>(std::ceil(std::log2(nodes))) - 1;
    if (highest == 0)
    {
        throw OrnError("VBS needs at least 3 nodes");
    }
    if (m_givenOrder > highest)
    {
        throw OrnError("VBS of order ",
                       m_givenOrder,
                       " needs more than 2^",
                       m_givenOrder,
                       " nodes; ",
                       nodes,
                       " nodes work with orders 1 to ",
                       highest);
    }
    for (uint32_t order = 2; m_givenOrder == 0 && order <= highest; ++order)
    {
        if (HasField(nodes, order))
        {
            return order;
        }
    }
    return std::max(m_givenOrder, 1U);
}

uint32_t
OrnVbsSchedule::ChooseLookahead(uint32_t radix) const
{
    // Whole blocks, so that a lookahead that the cyclic form has rounded up can be given again.
    const uint32_t most = (radix + m_stride - 1) / m_stride * m_stride;
    if (m_givenLookahead != 0 && m_delta != 0)
    {
        throw OrnError("the lookahead follows from delta; give only one of the two");
    }
    uint32_t lookahead = m_givenLookahead;
    if (lookahead == 0)
    {
        // The margin keeps a product such as 0.1 * 30 from rounding above a whole number.
        const double wanted = (m_delta != 0 ? m_delta : GetLargestDelta(m_order)) * radix - 1e-9;
        if (OrnChoose(most, m_order) < wanted)
        {
            throw OrnError("delta needs a lookahead beyond ",
                           most,
                           "; at most ",
                           OrnChoose(most, m_order) / radix,
                           " works with this order and node count");
        }
        lookahead = m_order;
        while (OrnChoose(lookahead, m_order) < wanted)
        {
            ++lookahead;
        }
        // With fewer phases to choose from, the cyclic form seldom relieves its busiest link.
        if (m_delta == 0 && m_order == 1 && m_stride != 1)
        {
            lookahead = std::max(lookahead, std::min(most, 8U));
        }
    }
    if (lookahead < m_order || lookahead > most)
    {
        throw OrnError("with this order and node count the lookahead is from ",
                       m_order,
                       " to ",
                       most,
                       ", not ",
                       lookahead);
    }
    return (lookahead + m_stride - 1) / m_stride * m_stride;
}

uint32_t
OrnVbsSchedule::DoBuild()
{
    const uint32_t nodes = GetNNodes();
    if (m_givenRadix != 0)
    {
        OrnRequirePrime(m_givenRadix, "the radix n of VBS");
    }
    m_order = ChooseOrder();
    if (m_givenRadix != 0 && m_givenRadix <= m_order)
    {
        throw OrnError("the radix of VBS must exceed its order; the least prime that works is ",
                       OrnNextPrime(m_order + 1));
    }
    if (m_givenRadix != 0 && OrnPower(m_givenRadix, m_order + 1) != nodes)
    {
        throw OrnError("VBS of order ",
                       m_order,
                       " and radix ",
                       m_givenRadix,
                       " has ",
                       OrnPower(m_givenRadix, m_order + 1),
                       " nodes, not ",
                       nodes,
                       "; without a radix any node count works");
    }
    const uint32_t radix = OrnCeilRoot(nodes, m_order + 1);
    const bool field = HasField(nodes, m_order);
    m_stride = field ? 1 : m_order + 1;
    m_lookahead = ChooseLookahead(radix);
    m_form = field ? OrnVbsForm::MakeVandermonde(radix, m_order, m_lookahead)
                   : OrnVbsForm::MakeCyclic(nodes, m_order, m_lookahead, GetNUplinks());
    const std::vector<uint32_t> lengths = m_form->GetPhaseLengths();
    m_phases = lengths.size();
    return SetPhases(lengths);
}

std::string
OrnVbsSchedule::Describe() const
{
    std::string text =
        "VBS of order " + std::to_string(m_order) + ", lookahead " + std::to_string(m_lookahead);
    if (m_stride == 1)
    {
        return text + ", radix " + std::to_string(m_phases);
    }
    for (uint32_t phase = 0; phase <= m_order; ++phase)
    {
        text += phase == 0 ? ", cyclic with radices " : " x ";
        text += std::to_string(GetPhase(phase, 0).length + 1);
    }
    return text;
}

OrnNodeId
OrnVbsSchedule::Move(OrnNodeId node, uint32_t phase, uint32_t scale) const
{
    return OrnNodeId(m_form->Add(node, m_form->GetShift(phase, scale)));
}

void
OrnVbsSchedule::Cross(OrnMatching matching, OrnCell* cells, size_t count) const
{
    const uint32_t shift = m_form->GetShift(Locate(matching).phase, Locate(matching).scale);
    for (size_t i = 0; i < count; ++i)
    {
        cells[i].at = m_form->Add(cells[i].at, shift);
    }
}

uint64_t
OrnVbsSchedule::GetFirstPhase(OrnStep start) const
{
    const uint32_t block = GetBaseStart(m_stride);
    return (start + block - 1) / block * m_stride;
}

OrnStep
OrnVbsSchedule::GetBaseStep(uint64_t phase, uint32_t scale) const
{
    return OrnStep(phase / m_stride * GetBaseStart(m_stride) + GetBaseStart(phase % m_stride) +
                   scale - 1);
}

void
OrnVbsSchedule::AppendBaseSemiPath(OrnNodeId from, OrnNodeId to, OrnStep start, OrnPath& path) const
{
    const uint64_t first = GetFirstPhase(start);
    OrnVbsForm::Scales scales;
    const OrnVbsForm::Hop* efficient =
        m_form->Decompose(m_form->Subtract(to, from), first % m_phases, scales);
    if (efficient->scale != 0)
    {
        for (uint32_t hop = 0; hop < m_order; ++hop)
        {
            path.push_back(GetBaseStep(first + efficient[hop].phase, efficient[hop].scale));
        }
        return;
    }
    for (uint32_t phase = 0; phase <= m_order; ++phase)
    {
        if (scales[phase] != 0)
        {
            path.push_back(GetBaseStep(first + phase, scales[phase]));
        }
    }
}

OrnStep
OrnVbsSchedule::GetBaseSemiPathEnd(OrnStep start) const
{
    return GetBaseStep(GetFirstPhase(start) + m_order + 1 + m_lookahead, 1);
}

OrnStep
OrnVbsSchedule::GetLastBaseStart(OrnStep start, OrnStep /* firstHop */) const
{
    return GetBaseStep(GetFirstPhase(start), 1);
}

uint32_t
OrnVbsSchedule::GetNSprayHops() const
{
    return m_order + 1;
}

OrnMatching
OrnVbsSchedule::GetDirectHop(OrnNodeId at, OrnNodeId to, OrnMatching last) const
{
    // Each hop clears the first scale of a basis that the next call will use again, or, in a
    // field, of one that agrees with it on what is left. In the cyclic form a cell that needs a
    // phase of this block that has passed begins afresh in the next block.
    const uint32_t difference = m_form->Subtract(to, at);
    const uint32_t next = (Locate(last).phase + 1) % m_phases;
    for (uint32_t first = next - next % m_stride;; first += m_stride)
    {
        OrnVbsForm::Scales scales;
        m_form->Decompose(difference, first % m_phases, scales);
        uint32_t hop = 0;
        while (hop < m_order && scales[hop] == 0)
        {
            ++hop;
        }
        if (first + hop >= next)
        {
            const OrnPhase phase = GetPhase((first + hop) % m_phases, Locate(last).run);
            return OrnMatching(phase.first + std::max(scales[hop], 1U) - 1);
        }
    }
}

bool
OrnVbsSchedule::IsTranslationInvariant() const
{
    return true;
}

OrnNodeId
OrnVbsSchedule::Add(OrnNodeId a, OrnNodeId b) const
{
    return OrnNodeId(m_form->Add(a, b));
}

OrnNodeId
OrnVbsSchedule::Subtract(OrnNodeId a, OrnNodeId b) const
{
    return OrnNodeId(m_form->Subtract(a, b));
}

} // namespace ns3
