/* Planetary Computer's links, which work only with a token that soon expires. */
#pragma once

#include "imagery/request.h"

/* Whether imagery.signing lets us sign the link. */
bool link_may_be_signed(const ImageryOptions *options, const char *url);

/* Whether it came with a token, and that is not about to expire. */
bool link_has_live_token(const char *url);

/* As request_send. If the link may be signed it gets a token where it has no live one, and a new
 * token where the server refuses the one that it had. */
Status signed_request_send(const ImageryOptions *options, Stop stop, Request request, Reply *reply,
                           Error *error);
