// SPDX-License-Identifier: GPL-2.0-only

#include "attribute-options.h"

#include "attribute-table.h"

#include "ns3/data-rate.h"
#include "ns3/orn-units.h"

#include <algorithm>
#include <array>
#include <optional>

namespace ns3::orncli
{

namespace
{

std::optional<TypeId::AttributeInformation>
FindAttribute(TypeId type, const std::string& name)
{
    TypeId::AttributeInformation attribute;
    return type.LookupAttributeByName(name, &attribute) ? std::optional(attribute) : std::nullopt;
}

bool
IsOfClass(const AttributeOption& row, TypeId type)
{
    return type.GetName() == row.type || type.IsChildOf(TypeId::LookupByName(row.type));
}

/// @return the rows for which a command has the option, and a class the attribute
std::vector<AttributeOption>
FindRows(const Options& options, TypeId type)
{
    std::vector<AttributeOption> rows;
    for (const AttributeOption& row : AttributeTable())
    {
        if (options.Knows(row.option) && IsOfClass(row, type) && FindAttribute(type, row.attribute))
        {
            rows.push_back(row);
        }
    }
    return rows;
}

const AttributeOption&
FindRow(const std::string& option)
{
    for (const AttributeOption& row : AttributeTable())
    {
        if (row.option == option)
        {
            return row;
        }
    }
    throw std::logic_error("no attribute has the option --" + option);
}

/// @return the last word that sets an attribute of a class, which may be a parent's; else nothing
std::string
FindAttributeWord(const Options& options, TypeId type, const std::string& attribute)
{
    const std::vector<std::string>& words = options.Ns3Words();
    for (;; type = type.GetParent())
    {
        const std::string name = type.GetName() + "::" + attribute;
        const auto word = std::find_if(words.rbegin(), words.rend(), [&name](const auto& each) {
            return Options::Split(each).first == name;
        });
        if (word != words.rend() || !type.HasParent())
        {
            return word != words.rend() ? *word : "";
        }
    }
}

std::string
FormatOptionRate(uint64_t rate)
{
    constexpr std::array UNITS{"bps", "kbps", "Mbps", "Gbps"};
    size_t unit = 0;
    for (; rate != 0 && rate % 1000 == 0 && unit + 1 < UNITS.size(); ++unit)
    {
        rate /= 1000;
    }
    return std::to_string(rate) + UNITS[unit];
}

/// @param setting how the user has named the attribute
void
WarnOfRow(const Options& options, const AttributeOption& row, const std::string& setting)
{
    if (options.Given(row.option) && (!row.read || row.read(options, row.option)))
    {
        options.Warn(setting,
                     "has no effect, since --" + row.option + "=" + options.Text(row.option) +
                         " sets the same");
    }
}

} // namespace

void
AddAttributeOptions(Options& options, std::initializer_list<const char*> names)
{
    for (const char* name : names)
    {
        const AttributeOption& row = FindRow(name);
        const std::string text =
            row.bond == AttributeOption::SAME
                ? AttributeDefault(TypeId::LookupByName(row.type), row.attribute)
                : "";
        if (text == "true" || text == "false")
        {
            options.AddFlag(name, row.help, text == "true");
        }
        else
        {
            options.Add(name, row.help, text);
        }
    }
}

std::string
AttributeDefault(TypeId type, const std::string& attribute)
{
    const TypeId::AttributeInformation found = FindAttribute(type, attribute).value();
    if (const auto rate = DynamicCast<const DataRateValue>(found.initialValue))
    {
        return FormatOptionRate(rate->Get().GetBitRate());
    }
    if (const auto time = DynamicCast<const TimeValue>(found.initialValue))
    {
        return OrnFormatTime(time->Get().GetPicoSeconds());
    }
    return found.initialValue->SerializeToString(found.checker);
}

std::vector<std::pair<std::string, bool>>
OptionsOfClass(TypeId type)
{
    std::vector<std::pair<std::string, bool>> names;
    for (const AttributeOption& row : AttributeTable())
    {
        if (IsOfClass(row, type))
        {
            names.emplace_back(row.option, FindAttribute(type, row.attribute).has_value());
        }
    }
    return names;
}

std::string
AttributeOfOption(const std::string& name)
{
    return FindRow(name).attribute;
}

void
SetAttributeDefaults(Options& options, TypeId type, const OrnPreset& preset)
{
    const std::vector<AttributeOption>& table = AttributeTable();
    preset.Apply(type, [&](const std::string& name, const std::string& value) {
        const auto row = std::find_if(table.begin(), table.end(), [&](const auto& each) {
            return each.attribute == name && IsOfClass(each, type);
        });
        if (row == table.end())
        {
            throw std::logic_error("no option sets the attribute " + name);
        }
        if (options.Knows(row->option))
        {
            options.SetDefault(row->option, value);
        }
    });
}

bool
HasAttributeWord(const Options& options, TypeId type, const std::string& attribute)
{
    return !FindAttributeWord(options, type, attribute).empty();
}

void
AdoptAttributes(Options& options, TypeId type)
{
    for (const AttributeOption& row : FindRows(options, type))
    {
        const std::string word = FindAttributeWord(options, type, row.attribute);
        if (word.empty())
        {
            continue;
        }
        WarnOfRow(options, row, word);
        if (row.bond != AttributeOption::PART)
        {
            const std::string text = AttributeDefault(type, row.attribute);
            const bool none =
                row.bond == AttributeOption::OPTIONAL && (text == "0" || text == "0bps");
            options.Adopt(row.option, none ? "" : text, word);
        }
    }
}

void
WarnIfOverridden(const Options& options, const std::string& attribute)
{
    const size_t colons = attribute.rfind("::");
    if (TypeId type; TypeId::LookupByNameFailSafe(attribute.substr(0, colons), &type))
    {
        for (const AttributeOption& row : FindRows(options, type))
        {
            if (attribute == type.GetName() + "::" + row.attribute)
            {
                WarnOfRow(options, row, attribute);
            }
        }
    }
}

void
SetAttributes(const Options& options, TypeId type, const AttributeSetter& set)
{
    for (const AttributeOption& row : FindRows(options, type))
    {
        const Ptr<AttributeValue> value =
            row.read && options.Has(row.option) ? row.read(options, row.option) : nullptr;
        // A word has changed the attribute's default, which then holds by itself.
        if (!value ||
            (!options.Given(row.option) && HasAttributeWord(options, type, row.attribute)))
        {
            continue;
        }
        if (!FindAttribute(type, row.attribute)->checker->CreateValidValue(*value))
        {
            throw options.Error(row.option, "is out of range for ", type.GetName());
        }
        set(row.attribute, *value);
    }
}

} // namespace ns3::orncli
