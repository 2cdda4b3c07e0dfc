# Build it from the repository's root:
#
#   docker build --file deploy/container/Dockerfile --tag h2bem .
#
# Add --build-arg PACKAGE_FLAGS=--cpu-only for an image without GPU code.

ARG BASE=debian:12-slim

FROM ${BASE} AS build
ARG PACKAGE_FLAGS=
COPY . /source
RUN /source/deploy/build-package --out=/package ${PACKAGE_FLAGS}

FROM ${BASE}
RUN --mount=from=build,source=/package,target=/package \
    --mount=source=deploy,target=/deploy \
    /deploy/container/install /package/h2bem_*.deb

# The server holds the CUDA runtime. NVIDIA's container toolkit adds the host's driver.
ENV NVIDIA_VISIBLE_DEVICES=all
ENV NVIDIA_DRIVER_CAPABILITIES=compute,utility
# GKE mounts the driver here instead, and does not tell the loader.
ENV LD_LIBRARY_PATH=/usr/local/nvidia/lib64
ENV H2BEM_SERVER_LISTEN=0.0.0.0:50051
ENV H2BEM_SERVER_STATE_DIR=/var/lib/h2bem
ENV H2BEM_SERVER_LOG_FORMAT=json

USER 10001:10001
VOLUME /var/lib/h2bem
EXPOSE 50051
ENTRYPOINT ["/usr/bin/h2bem-server"]
