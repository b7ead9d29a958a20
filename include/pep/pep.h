/** @file
 * The whole core library, `pep::pep`. File reading is a library of its own: see recording.h.
 */
#ifndef PEP_PEP_H
#define PEP_PEP_H

#include "pep/agreement.h"
#include "pep/base.h"
#include "pep/beat.h"
#include "pep/classic.h"
#include "pep/correlation.h"
#include "pep/curve.h"
#include "pep/doppler.h"
#include "pep/estimator.h"
#include "pep/fir.h"
#include "pep/hrv.h"
#include "pep/intervals.h"
#include "pep/labellers.h"
#include "pep/link.h"
#include "pep/noise.h"
#include "pep/peaks.h"
#include "pep/picture.h"
#include "pep/pressure.h"
#include "pep/profile.h"
#include "pep/receiver.h"
#include "pep/scanner.h"
#include "pep/simulator.h"
#include "pep/spline.h"
#include "pep/summary.h"
#include "pep/sync.h"
#include "pep/uncertainty.h"

#endif
