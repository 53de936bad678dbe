# Builds in the folder that packaging/build-app makes. BASE may be any Debian 12 or 13.
ARG BASE=docker.io/library/debian:trixie-slim

FROM $BASE AS build
COPY source/scripts /source/scripts
RUN /source/scripts/install-dependencies build
COPY source /source
RUN cmake -S /source -B /build -G Ninja -DCMAKE_BUILD_TYPE=MinSizeRel \
    && ninja -C /build display2mqtt display2mqtt-web \
    && install -D -s -t /result /build/display2mqtt /build/display2mqtt-web
# The libraries' packages have other names in each release, so ask dpkg for them.
RUN ldd /result/* | awk '/=>/ { print "*/" $1 }' | xargs dpkg --search | cut -d : -f 1 \
    | sort -u >/packages

FROM $BASE
COPY --from=build /packages /packages
RUN apt-get update -qq \
    && DEBIAN_FRONTEND=noninteractive xargs -a /packages apt-get install -qq --yes \
        --no-install-recommends ca-certificates curl jq tzdata \
    && rm -rf /packages /var/lib/apt/lists/*
COPY --from=build /result/ /usr/local/bin/
COPY start /usr/local/bin/start
ARG BUILD_VERSION
ARG BUILD_ARCH
LABEL io.hass.type="app" io.hass.version="$BUILD_VERSION" io.hass.arch="$BUILD_ARCH"
ENTRYPOINT ["/bin/bash", "/usr/local/bin/start"]
