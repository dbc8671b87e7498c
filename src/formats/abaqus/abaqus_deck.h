#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "core/point.h"
#include "formats/element_kind.h"

namespace curvale {

/// The mesh of a deck as its keywords give it, with every number and name yet to be looked up.
struct AbaqusDeck {
  /// The elements under one keyword.
  struct Elements {
    std::string place;
    std::string type;
    ElementKind kind;
    std::vector<std::int64_t> rows = {};  ///< The number of each, and then those of its nodes.
  };

  /// Numbers from `first` to `last` or another set, with the face if it is part of a surface.
  struct Members {
    std::string instance;  ///< Empty for the set's own.
    std::string set = {};
    std::int64_t first = 0;
    std::int64_t last = 0;
    std::int64_t step = 1;
    std::string face = {};
  };

  enum class SetOf { nodes, elements, faces };

  struct Set {
    std::string place;
    SetOf of = SetOf::nodes;
    std::string key;   ///< Its name in lower case, by which others refer to it.
    std::string name;  ///< Of its group.
    std::int64_t number = 0;
    bool internal = false;        ///< Made by a program, only to define something else.
    bool heads_elements = false;  ///< It is named where its elements are given.
    std::vector<Members> members = {};
  };

  struct Part {
    std::vector<std::pair<std::int64_t, Point<3>>> nodes;
    std::vector<Elements> elements;
    std::vector<Set> sets;
  };

  /// A part with its place: shifted, and then turned about the line through two points.
  struct Instance {
    std::string place;
    std::string name;
    std::string part;
    Part own = {};  ///< What it adds to the part.
    Point<3> shift = {};
    std::array<Point<3>, 2> axis = {};
    double degrees = 0;
  };

  Part model;  ///< What is in no part or instance.
  std::map<std::string, Part> parts;
  std::vector<Instance> instances;
  std::set<std::string> unused;  ///< Keywords and types of element.
  std::vector<std::string> files;
};

/// @throws InputError, with the line
AbaqusDeck parse_abaqus_deck(std::string_view bytes, const std::string& name);

}  // namespace curvale
