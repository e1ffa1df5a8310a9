/* One request and its reply. GDAL carries it, so that GDAL's variables for proxies, certificates
 * and keys apply. */
#pragma once

#include "imagery/request.h"

/* Transfers of one `session` reuse a connection, and must not overlap; 0 is no session. The reply
 * starts empty. */
Status transfer(Request request, double timeout_s, uint64_t session, Reply *reply, Error *error);
