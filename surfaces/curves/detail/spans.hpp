#pragma once
// What spines and radii share: conversion to spans, and the checks on them.

#include <canal/algebra/roots.hpp>
#include <canal/surfaces/curves/spine.hpp>

namespace canal::detail {

/// The polynomial pieces of a NURBS curve, one for each knot interval that is not empty.
/// Throws InputError unless the curve is well formed.
std::vector<Span> to_spans(const NurbsCurve& curve, const Budget& budget = {});

/// A curve in s over its least common denominator.
Span to_span(const Curve& curve, const Interval& interval);

/// Throws InputError if the denominator, in s, has a root on [0, 1]. `what` is "spine" or "radius".
void require_no_pole(const Polynomial& denominator, const Interval& interval, const std::string& what);
void require_degree(long degree, const std::string& what);

/// "t = 0.25", for a message about the point s of a span.
std::string place(const Interval& interval, const Rational& s);
std::string place(const Interval& interval, RealRoot s);

}  // namespace canal::detail
