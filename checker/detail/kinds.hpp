#pragma once
// One check for each value of `kind`, and for each further claim.
// A new one is declared here and listed in verify.cpp.

#include <canal/checker/detail/document.hpp>
#include <canal/checker/detail/work.hpp>

namespace canal::checker::detail {

/// The nets are the envelopes of `tubes`.
Finding check_canal(const Document& document, const Options& options);
/// The nets are the families of circles in `rings`.
Finding check_ringed(const Document& document, const Options& options);
/// The nets round the formulas in `sheets`.
Finding check_patchwork(const Document& document, const Options& options);
/// Each of `blends` has G1 contact with its ends, and between its spans.
Finding check_blends(const Document& document, const Options& options);
/// The `blends` end on one sphere in disjoint circles, and are clear of one another and of its rest.
Finding check_junction(const Document& document, const Options& options);
/// `dual` holds the oriented tangent planes of those sheets.
Finding check_dual(const Document& document, const Options& options);
/// The nets are an offset of the surface in `offset`.
Finding check_offset(const Document& document, const Options& options);
/// The keys "circles", "canal_test" and "ring_contours" are true of the only family.
Finding check_circle_form(const Document& document, const Options& options);
Finding check_canal_test(const Document& document, const Options& options);
Finding check_ring_contours(const Document& document, const Options& options);
/// The branches in `contour` are those of their tubes, and the nets start on them.
Finding check_contour(const Document& document, const Options& options);
/// The sheets are the envelope of the spheres in `medial`.
Finding check_medial(const Document& document, const Options& options);
/// The nets are as near to the surface of an equation as the claim `implicit` says.
Finding check_implicit(const Document& document, const Options& options);

}  // namespace canal::checker::detail
