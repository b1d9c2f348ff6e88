#include <canal/surfaces/clearance/describe.hpp>

namespace canal {

std::string describe(const Contact& contact, long digits) {
  const std::array events{
      "the surface folds in a bend", "two parts of the body meet",    "an end circle meets the body",
      "the end circles meet",        "a cap meets the body",          "an end circle meets the other cap",
      "there is a corner",           "the surface pinches to a point"};
  const auto number = [&](const Rational& x) { return to_decimal(x, digits); };
  const auto& [s, t] = contact.parameters;
  return events.at(static_cast<std::size_t>(contact.kind)) + (" at t = " + number(s)) +
         (s == t ? "" : " and t = " + number(t)) + ", at the point (" + number(contact.point.x) + ", " +
         number(contact.point.y) + ", " + number(contact.point.z) + ")";
}

std::string describe(const Verdict<SelfIntersection>& verdict) {
  if (verdict.proved()) return "the tube is regular and free of self-intersection";
  if (verdict.undecided()) return "whether the tube intersects itself is undecided: " + verdict.reason();
  const auto& [contact, scale, radius] = verdict.witness();
  const std::string remedy = radius  ? "a radius of " + to_decimal(*radius, 6) + " would work"
                             : scale ? "the radius times " + to_decimal(*scale, 6) + " would work"
                                     : "no smaller radius was found to work";
  const bool singular = contact.kind == ContactKind::corner || contact.kind == ContactKind::pinch;
  return (singular ? "the tube is not regular: " : "the tube intersects itself: ") + describe(contact) + "; " +
         remedy;
}

}  // namespace canal
