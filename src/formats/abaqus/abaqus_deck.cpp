#include "formats/abaqus/abaqus_deck.h"

#include <fmt/format.h>

#include <cctype>

#include "core/numbers.h"
#include "core/text.h"
#include "formats/abaqus/abaqus_elements.h"
#include "formats/abaqus/abaqus_lines.h"

namespace curvale {
namespace {

using SetOf = AbaqusDeck::SetOf;

std::string upper_case(std::string text) {
  for (char& c : text) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  return text;
}

class DeckParser {
 public:
  DeckParser(std::string_view bytes, const std::string& name) : in_(bytes, name) {}

  AbaqusDeck parse() && {
    for (keyword_ = in_.next_keyword(); !keyword_.name.empty(); keyword_ = in_.next_keyword()) {
      if (!read_mesh_keyword() && !read_assembly_keyword()) pass_over();
    }
    deck_.files = in_.files();
    return std::move(deck_);
  }

 private:
  bool read_mesh_keyword() {
    const std::string& name = keyword_.name;
    if (name == "*node") {
      read_nodes();
    } else if (name == "*element") {
      read_elements();
    } else if (name == "*nset" && !keyword_.has("elset")) {
      read_set(begin_set(SetOf::nodes, "nset"));
    } else if (name == "*elset") {
      read_set(begin_set(SetOf::elements, "elset"));
    } else if (name == "*surface") {
      read_surface();
    } else {
      return false;
    }
    return true;
  }

  bool read_assembly_keyword() {
    const std::string& name = keyword_.name;
    if (name == "*part") {
      part_ = &deck_.parts[lower_case(keyword_["name"])];
    } else if (name == "*instance") {
      read_instance();
    } else if (name == "*endpart" || name == "*endinstance") {
      part_ = &deck_.model;
    } else {
      return name == "*assembly" || name == "*endassembly" || name == "*heading" ||
             name == "*preprint";
    }
    return true;
  }

  void pass_over() {
    static const std::set<std::string> makers{"*ngen",  "*nfill",  "*ncopy", "*nmap",
                                              "*elgen", "*elcopy", "*system"};
    if (makers.contains(keyword_.name) && in_.next_row()) {
      in_.fail(upper_case(keyword_.name) +
               " is not supported; have the deck written with each node and element in it");
    }
    deck_.unused.insert(upper_case(keyword_.name.substr(0, 40)));
  }

  AbaqusDeck::Set& begin_set(SetOf of, const char* parameter) {
    const std::string name = keyword_[parameter];
    if (name.empty())
      in_.fail(fmt::format("{} needs {}=", upper_case(keyword_.name), upper_case(parameter)));
    AbaqusDeck::Set set{.place = in_.place(),
                        .of = of,
                        .key = lower_case(name),
                        .name = name,
                        .internal = keyword_.has("internal"),
                        .heads_elements = keyword_.name == "*element"};
    if (keyword_.comment.starts_with(abaqus_group_comment)) {
      const std::string rest = keyword_.comment.substr(abaqus_group_comment.size());
      const std::size_t blank = std::min(rest.find(' '), rest.size());
      set.number = parse_number<int>(rest.substr(0, blank)).value_or(0);
      const std::string number = '_' + std::to_string(set.number);
      if (set.key == "region" + number || set.key == "boundary" + number) set.name.clear();
      if (set.number > 0 && blank < rest.size()) set.name = trimmed(rest.substr(blank));
    }
    return part_->sets.emplace_back(std::move(set));
  }

  void read_nodes() {
    if (keyword_.has("system") && lower_case(keyword_["system"]) != "r")
      in_.fail("only nodes in rectangular coordinates are supported");
    AbaqusDeck::Set* set = keyword_.has("nset") ? &begin_set(SetOf::nodes, "nset") : nullptr;
    while (in_.next_row()) {
      const std::int64_t label = in_.label(in_.fields()[0]);
      part_->nodes.emplace_back(label, Point<3>{{in_.real(1), in_.real(2), in_.real(3)}});
      if (set != nullptr) add_label(*set, label);
    }
  }

  /// Runs of numbers are kept as ranges.
  void add_label(AbaqusDeck::Set& set, std::int64_t label) const {
    const std::string instance = lower_case(keyword_["instance"]);
    AbaqusDeck::Members* last = set.members.empty() ? nullptr : &set.members.back();
    if (last != nullptr && last->set.empty() && last->last + 1 == label &&
        last->instance == instance) {
      last->last = label;
    } else {
      set.members.push_back({.instance = instance, .first = label, .last = label});
    }
  }

  void read_elements() {
    const std::string type = upper_case(keyword_["type"]);
    const std::optional<ElementKind> kind = abaqus_kind(lower_case(type));
    if (!kind) return pass_over_elements(type);
    AbaqusDeck::Set* set = keyword_.has("elset") ? &begin_set(SetOf::elements, "elset") : nullptr;
    std::vector<std::int64_t>& rows =
        part_->elements.emplace_back(AbaqusDeck::Elements{in_.place(), type, *kind}).rows;
    const std::size_t width = kind->size() + 1;
    while (in_.next_row()) {
      const std::size_t had = rows.size() % width;
      // A beam may have one more node, for the direction of its section.
      const std::size_t spare =
          type.starts_with('B') && had + in_.fields().size() == width + 1 ? 1 : 0;
      if (had + in_.fields().size() - spare > width)
        in_.fail(fmt::format("an element of type {} must have {} nodes", type, kind->size()));
      for (std::size_t i = 0; i + spare < in_.fields().size(); ++i)
        rows.push_back(in_.label(in_.fields()[i]));
      if (had == 0 && set != nullptr) add_label(*set, in_.label(in_.fields()[0]));
    }
    if (rows.size() % width != 0)
      in_.fail("the last element lacks some of its nodes; the file may be truncated");
  }

  /// Springs, masses and the like take no room. A solid or plane element would leave a hole.
  void pass_over_elements(const std::string& type) {
    if (type.empty() || type.starts_with("C3D") || type.starts_with("CP") ||
        type.starts_with("CAX") || type.starts_with('U'))
      in_.fail("unsupported cells: Curvale does not know the element type " + shown(type));
    deck_.unused.insert("elements of type " + type.substr(0, 40));
  }

  /// A number or the name of a set, either of which may have an instance's name and a dot before
  /// it.
  AbaqusDeck::Members members_of(std::string_view field) const {
    AbaqusDeck::Members members{.instance = lower_case(keyword_["instance"])};
    std::string own = lower_case(field);
    for (const AbaqusDeck::Instance& instance : deck_.instances) {
      if (!own.starts_with(lower_case(instance.name) + '.')) continue;
      members.instance = lower_case(instance.name);
      own.erase(0, instance.name.size() + 1);
    }
    if (parse_number<double>(own)) {
      members.first = members.last = in_.label(own);
    } else {
      members.set = own;
    }
    return members;
  }

  void read_set(AbaqusDeck::Set& set) {
    while (in_.next_row()) {
      const std::vector<std::string_view>& fields = in_.fields();
      if (keyword_.has("generate")) {
        set.members.push_back(
            {.instance = lower_case(keyword_["instance"]),
             .first = in_.label(fields[0]),
             .last = in_.label(fields.size() > 1 ? fields[1] : ""),
             .step = fields.size() > 2 ? std::max<std::int64_t>(in_.label(fields[2]), 1) : 1});
        continue;
      }
      for (const std::string_view field : fields) {
        if (!field.empty()) set.members.push_back(members_of(field));
      }
    }
  }

  void read_surface() {
    const std::string type = lower_case(keyword_["type"]);
    if (!type.empty() && type != "element" && type != "node") {
      deck_.unused.insert("the surface " + shown(keyword_["name"]));
      return;
    }
    AbaqusDeck::Set& set = begin_set(type == "node" ? SetOf::nodes : SetOf::faces, "name");
    set.internal = false;
    while (in_.next_row()) {
      set.members.push_back(members_of(in_.fields()[0]));
      if (type != "node" && in_.fields().size() > 1)
        set.members.back().face = lower_case(in_.fields()[1]);
    }
  }

  void read_instance() {
    AbaqusDeck::Instance& instance = deck_.instances.emplace_back(AbaqusDeck::Instance{
        .place = in_.place(), .name = keyword_["name"], .part = lower_case(keyword_["part"])});
    part_ = &instance.own;
    if (!in_.next_row()) return;
    instance.shift = {{in_.real(0), in_.real(1), in_.real(2)}};
    if (!in_.next_row()) return;
    for (int k = 0; k < 6; ++k) instance.axis[k / 3][k % 3] = in_.real(k);
    instance.degrees = in_.real(6);
  }

  AbaqusLines in_;
  AbaqusDeck deck_;
  AbaqusKeyword keyword_;
  AbaqusDeck::Part* part_ = &deck_.model;
};

}  // namespace

AbaqusDeck parse_abaqus_deck(std::string_view bytes, const std::string& name) {
  return DeckParser(bytes, name).parse();
}

}  // namespace curvale
