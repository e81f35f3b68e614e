// SPDX-License-Identifier: GPL-2.0-only

#include "orn-exact-time.h"

#include "orn-error.h"

#include "ns3/simulator.h"

namespace ns3
{

int64_t
OrnNowPs()
{
    return Simulator::Now().GetPicoSeconds();
}

Time
OrnDelayUntil(int64_t ps)
{
    const int64_t unit = TimeStep(1).GetPicoSeconds();
    const int64_t wait = std::max<int64_t>(ps - OrnNowPs(), 0);
    return unit == 0 ? PicoSeconds(wait) : TimeStep((wait + unit - 1) / unit);
}

bool
OrnReadExactTime(const AttributeValue& value, int64_t& picoseconds)
{
    if (const auto* time = dynamic_cast<const TimeValue*>(&value))
    {
        picoseconds = time->Get().GetPicoSeconds();
        return picoseconds >= 0;
    }
    const auto* text = dynamic_cast<const StringValue*>(&value);
    if (text == nullptr)
    {
        return false;
    }
    try
    {
        picoseconds = OrnParseTime(text->Get());
        return true;
    }
    catch (const OrnError&)
    {
        return false;
    }
}

namespace
{

class ExactTimeChecker : public AttributeChecker
{
  public:
    bool Check(const AttributeValue& value) const override
    {
        int64_t picoseconds = 0;
        return OrnReadExactTime(value, picoseconds);
    }

    std::string GetValueTypeName() const override
    {
        return "ns3::StringValue";
    }

    bool HasUnderlyingTypeInformation() const override
    {
        return true;
    }

    std::string GetUnderlyingTypeInformation() const override
    {
        return "Time";
    }

    Ptr<AttributeValue> Create() const override
    {
        return ns3::Create<StringValue>();
    }

    bool Copy(const AttributeValue& source, AttributeValue& destination) const override
    {
        int64_t picoseconds = 0;
        return OrnReadExactTime(source, picoseconds) &&
               destination.DeserializeFromString(OrnFormatTime(picoseconds), this);
    }
};

} // namespace

Ptr<const AttributeChecker>
OrnMakeExactTimeChecker()
{
    return Create<ExactTimeChecker>();
}

} // namespace ns3
