#pragma once

#include <filesystem>
#include <pugixml.hpp>
#include <set>
#include <vector>

#include "formats/helper/guard.h"

namespace curvale {

/// An XDMF document, and the numbers that its items hold or point to.
class XdmfItems {
 public:
  XdmfItems(const std::filesystem::path& path, ReadGuard& guard);

  pugi::xml_node domain() const { return document_.child("Xdmf").child("Domain"); }
  const std::set<std::string>& files() const { return files_; }

  /// The children of that name, with those that it includes or refers to from elsewhere in the
  /// document.
  std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name) const;

  /// The same for two items of one document or of two, if they have the same numbers for sure.
  std::string identity(pugi::xml_node item) const;

  std::vector<double> numbers(pugi::xml_node item);

 private:
  std::vector<pugi::xml_node> select(const std::string& xpath) const;
  std::filesystem::path companion(const std::string& name);
  std::vector<double> from_hdf5(const std::string& address);
  std::vector<double> from_binary(pugi::xml_node item, std::size_t count);

  std::filesystem::path path_;
  ReadGuard* guard_;
  pugi::xml_document document_;
  std::set<std::string> files_;
};

}  // namespace curvale
