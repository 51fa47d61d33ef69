#pragma once

#include <initializer_list>

#include "divsol/problems/elements.hpp"

namespace divsol {

struct Link {
  int32_t from;
  int32_t to;
};

// The links that every tour must have, and those that none may have.
class TourRules {
 public:
  TourRules(Coding coding, const std::vector<Link>& required, const std::vector<Link>& forbidden)
      : coding_(coding), any_(!required.empty() || !forbidden.empty()) {
    for (const Link link : required) {
      if (is_required(link)) continue;
      required_index_.insert(key(link));
      required_.push_back(link);
    }
    for (const Link link : forbidden) forbidden_index_.insert(key(link));
  }

  bool any() const { return any_; }
  int64_t key(Link link) const { return link_key(coding_, link.from, link.to); }
  const std::vector<Link>& required() const { return required_; }
  const std::vector<int64_t>& forbidden_keys() const { return forbidden_index_.keys(); }
  bool is_required(Link link) const { return any_ && required_index_.find(key(link)) >= 0; }
  bool is_forbidden(Link link) const { return any_ && forbidden_index_.find(key(link)) >= 0; }

  bool permit(std::initializer_list<Link> removed, std::initializer_list<Link> added) const {
    if (!any_) return true;
    const auto is_lost = [&](Link link) {
      return is_required(link) && std::none_of(added.begin(), added.end(),
                                               [&](Link other) { return key(other) == key(link); });
    };
    return std::none_of(removed.begin(), removed.end(), is_lost) &&
           std::none_of(added.begin(), added.end(), [&](Link link) { return is_forbidden(link); });
  }

 private:
  Coding coding_;
  bool any_;
  std::vector<Link> required_;
  KeyIndex required_index_;
  KeyIndex forbidden_index_;
};

}  // namespace divsol
