#include "motion/expression.h"

#include <fmt/format.h>
#include <muParser.h>

#include <numbers>

#include "core/text.h"

namespace curvale {
namespace {

/// muparser would take "t = 1" as an assignment.
bool assigns(std::string_view text) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '=' && text.substr(i, 2) != "==") return true;
    if (std::string_view("=<>!").find(text[i]) != std::string_view::npos &&
        text.substr(i + 1, 1) == "=") {
      ++i;
    }
  }
  return false;
}

}  // namespace

struct Expression::Compiled {
  mu::Parser parser;
  double t = 0;
  Point<3> place;
};

Expression::Expression(Located<std::string> text, Variables variables)
    : text_(std::move(text)), compiled_(std::make_shared<Compiled>()) {
  const auto reject = [&](std::string_view cause) {
    text_.reject(fmt::format("bad expression \"{}\": {}", text_.value, cause));
  };
  if (assigns(text_.value)) reject("give only the formula, without \"=\"");
  mu::Parser& parser = compiled_->parser;
  try {
    parser.DefineConst("pi", std::numbers::pi);
    parser.DefineVar("t", &compiled_->t);
    for (int k = 0; k < 3 && variables == Variables::space_and_time; ++k) {
      parser.DefineVar(std::string(1, "xyz"[k]), &compiled_->place[k]);
    }
    parser.SetExpr(lower_case(text_.value));
    parser.Eval();
  } catch (const mu::ParserError& error) {
    reject(error.GetCode() == mu::ecUNASSIGNABLE_TOKEN
               ? fmt::format("\"{}\" is unknown; the variables here are: {}",
                             error.GetToken().substr(0, error.GetToken().find(' ')),
                             variables == Variables::time ? "t" : "x, y, z, t")
               : error.GetMsg());
  }
  if (parser.GetNumResults() != 1) reject("a comma is not a decimal point");
}

double Expression::operator()(double t, const Point<3>& place) const {
  compiled_->place = place;
  compiled_->t = t;
  return compiled_->parser.Eval();
}

}  // namespace curvale
