// Precompiled for the sources that use messages: see cc.bzl.

#ifndef TOOLS_BAZEL_PRELUDE_GRPC_H_
#define TOOLS_BAZEL_PRELUDE_GRPC_H_

#include <google/protobuf/generated_message_reflection.h>
#include <google/protobuf/message.h>
#include <google/protobuf/repeated_field.h>
#include <grpcpp/grpcpp.h>
#include <grpcpp/impl/codegen/proto_utils.h>

#endif  // TOOLS_BAZEL_PRELUDE_GRPC_H_
