/* libmdspline: multi-degree splines, and the curve formats around them. */
#ifndef MDSPLINE_MDSPLINE_H
#define MDSPLINE_MDSPLINE_H

#include <mdspline/archive.h>
#include <mdspline/base.h>
#include <mdspline/basis.h>
#include <mdspline/check.h>
#include <mdspline/collocation.h>
#include <mdspline/compare.h>
#include <mdspline/convert.h>
#include <mdspline/curve.h>
#include <mdspline/document.h>
#include <mdspline/evaluate.h>
#include <mdspline/files.h>
#include <mdspline/fit.h>
#include <mdspline/number.h>
#include <mdspline/operations.h>
#include <mdspline/options.h>
#include <mdspline/plot.h>
#include <mdspline/refine.h>
#include <mdspline/region.h>
#include <mdspline/settings.h>
#include <mdspline/space.h>

#endif
