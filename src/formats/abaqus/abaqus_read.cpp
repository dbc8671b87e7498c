#include "formats/abaqus/abaqus_read.h"

#include <curvale/error.h>

#include <cmath>
#include <numbers>

#include "core/numbers.h"
#include "core/text.h"
#include "formats/abaqus/abaqus_deck.h"
#include "formats/abaqus/abaqus_elements.h"
#include "formats/collector.h"
#include "formats/notes.h"

namespace curvale {
namespace {

using SetOf = AbaqusDeck::SetOf;

[[noreturn]] void fail(const std::string& place, const std::string& cause) {
  throw InputError(place + ": " + cause);
}

/// By Rodrigues' formula.
Point<3> placed(const AbaqusDeck::Instance& instance, const Point<3>& point) {
  if (instance.degrees == 0) return point + instance.shift;
  const Point<3> axis = unit(instance.axis[1] - instance.axis[0]);
  const Point<3> arm = point + instance.shift - instance.axis[0];
  const double angle = instance.degrees * std::numbers::pi / 180;
  return instance.axis[0] + std::cos(angle) * arm + std::sin(angle) * cross(axis, arm) +
         (1 - std::cos(angle)) * dot(axis, arm) * axis;
}

class DeckAssembler {
 public:
  DeckAssembler(AbaqusDeck deck, const std::string& name) : deck_(std::move(deck)), out_(name) {}

  MeshData assemble() && {
    for (const AbaqusDeck::Instance& instance : deck_.instances) {
      const auto part = deck_.parts.find(instance.part);
      if (part == deck_.parts.end())
        fail(instance.place, "there is no part " + shown(instance.part));
      add(instance, {&part->second, &instance.own});
    }
    if (deck_.instances.empty()) {
      for (const auto& [name, part] : deck_.parts)
        add({.place = "", .name = name, .part = name}, {&part});
    }
    add({}, {&deck_.model});
    for (const auto& [set, instance] : in_order_) make_group(*set, instance);
    for (const std::string& keyword : deck_.unused) leave_out(out_.data(), keyword);
    if (!deck_.parts.empty()) leave_out(out_.data(), "the division into parts and instances");
    out_.data().origin.files = deck_.files;
    return std::move(out_).finish();
  }

 private:
  struct Resolved {
    const AbaqusDeck::Set* first = nullptr;  ///< A set may be given in several goes.
    std::set<int> members;                   ///< Points or elements.
    bool defines_surface = false;
  };

  /// The numbers and names of one instance, or of the model outside them.
  struct Scope {
    std::map<std::int64_t, int> nodes;
    std::map<std::int64_t, int> elements;
    std::map<std::pair<SetOf, std::string>, Resolved> sets;
  };

  void add(const AbaqusDeck::Instance& instance,
           const std::vector<const AbaqusDeck::Part*>& parts) {
    Scope& scope = scopes_[lower_case(instance.name)];
    for (const AbaqusDeck::Part* part : parts) {
      for (const auto& [label, point] : part->nodes)
        scope.nodes[label] = out_.add_point(placed(instance, point), label);
    }
    for (const AbaqusDeck::Part* part : parts) {
      for (const AbaqusDeck::Elements& elements : part->elements) add_elements(elements, scope);
    }
    for (const AbaqusDeck::Part* part : parts) {
      for (const AbaqusDeck::Set& set : part->sets) add_set(set, scope, instance.name);
    }
  }

  void add_elements(const AbaqusDeck::Elements& elements, Scope& scope) {
    types_.resize(out_.element_count());
    std::vector<int> points(elements.kind.size());
    for (std::size_t row = 0; row < elements.rows.size(); row += points.size() + 1) {
      const std::int64_t label = elements.rows[row];
      for (std::size_t i = 0; i < points.size(); ++i) {
        const auto node = scope.nodes.find(elements.rows[row + 1 + i]);
        if (node == scope.nodes.end())
          fail(elements.place, fmt::format("element {} uses node {}, which the deck does not have",
                                           label, elements.rows[row + 1 + i]));
        points[i] = node->second;
      }
      if (!scope.elements.emplace(label, out_.add_element(elements.kind, points, label)).second)
        fail(elements.place, fmt::format("element {} is given twice", label));
    }
    types_.resize(out_.element_count(), &elements.type);
    out_.data().origin.notes.try_emplace(type_topic(elements.kind.shape), elements.type);
  }

  static std::string type_topic(CellShape shape) {
    return abaqus_type_note + std::string(topology_of(shape).name);
  }

  /// Numbers that the deck does not have are passed over, as Abaqus does in a generated set.
  std::vector<int> look_up(const AbaqusDeck::Set& set, const AbaqusDeck::Members& members,
                           Scope& own) {
    if (!members.instance.empty() && !scopes_.contains(members.instance))
      fail(set.place, "there is no instance " + shown(members.instance));
    Scope& scope = members.instance.empty() ? own : scopes_.at(members.instance);
    const SetOf of = set.of == SetOf::nodes ? SetOf::nodes : SetOf::elements;
    if (!members.set.empty()) {
      const auto other = scope.sets.find({of, members.set});
      if (other == scope.sets.end()) {
        leave_out(out_.data(), fmt::format("{}, which is no set of the mesh, in {}",
                                           shown(members.set), shown(set.name)));
        return {};
      }
      other->second.defines_surface |= set.of == SetOf::faces && members.face.size() == 2;
      return {other->second.members.begin(), other->second.members.end()};
    }
    const std::map<std::int64_t, int>& labels = of == SetOf::nodes ? scope.nodes : scope.elements;
    std::vector<int> found;
    for (auto at = labels.lower_bound(members.first);
         at != labels.end() && at->first <= members.last; ++at) {
      if ((at->first - members.first) % members.step == 0) found.push_back(at->second);
    }
    if (found.empty())
      leave_out(out_.data(),
                fmt::format("members of {} that are not in the mesh", shown(set.name)));
    return found;
  }

  /// A shell's two sides are both the shell itself. A solid without a face has none of its own.
  std::optional<int> face_of(const AbaqusDeck::Set& set, int element, const std::string& face) {
    if (out_.dim_of(element) < 3 && (face.empty() || face == "spos" || face == "sneg"))
      return element;
    const std::vector<CornerList>& faces = abaqus_faces(out_.shape_of(element));
    const int number = face.empty() ? 0 : parse_number<int>(face.substr(1)).value_or(0);
    if (number >= 1 && number <= std::ssize(faces))
      return out_.add_face_of(element, faces[number - 1]);
    leave_out(out_.data(), fmt::format("faces of the surface {} that have no number, such as S1",
                                       shown(set.name)));
    return std::nullopt;
  }

  void add_set(const AbaqusDeck::Set& set, Scope& scope, const std::string& instance) {
    Resolved& resolved = scope.sets[{set.of, set.key}];
    if (resolved.first == nullptr) {
      resolved.first = &set;
      in_order_.emplace_back(&resolved, instance);
    }
    for (const AbaqusDeck::Members& members : set.members) {
      for (const int member : look_up(set, members, scope)) {
        const std::optional<int> own =
            set.of == SetOf::faces ? face_of(set, member, members.face) : member;
        if (own) resolved.members.insert(*own);
      }
    }
  }

  void make_group(const Resolved& resolved, const std::string& instance) {
    const AbaqusDeck::Set& set = *resolved.first;
    if (set.internal || resolved.members.empty()) return;
    const std::string name =
        scopes_.size() > 2 && !instance.empty() ? instance + '.' + set.name : set.name;
    if (set.of == SetOf::nodes) {
      // The nodes of a surface that Curvale wrote are that surface again.
      if (numbered_.contains(set.key) && set.number > 0) return;
      return out_.add_node_set(
          {name, set.number, {resolved.members.begin(), resolved.members.end()}});
    }
    // Elements that are listed only for their faces would make a region with a fixed rim.
    if (resolved.defines_surface && !set.heads_elements) return;
    if (set.number > 0) numbered_.insert(set.key);
    for (const int element : resolved.members) {
      const MeshCollector::GroupId group = out_.group(out_.dim_of(element), set.number, name);
      out_.add_to_group(group, element);
      if (element >= std::ssize(types_) || types_[element] == nullptr) continue;
      if (noted_.emplace(group, out_.shape_of(element)).second) {
        out_.note(group, type_topic(out_.shape_of(element)), *types_[element]);
        out_.note(group, abaqus_elements_note, "yes");
      }
    }
  }

  AbaqusDeck deck_;
  MeshCollector out_;
  std::map<std::string, Scope> scopes_;
  std::vector<std::pair<const Resolved*, std::string>> in_order_;  ///< With their instances.
  std::vector<const std::string*> types_;                          ///< Of each element of the deck.
  std::set<std::string> numbered_;
  std::set<std::pair<MeshCollector::GroupId, CellShape>> noted_;
};

}  // namespace

MeshData parse_abaqus(std::string_view bytes, const std::string& name) {
  return DeckAssembler(parse_abaqus_deck(bytes, name), name).assemble();
}

}  // namespace curvale
