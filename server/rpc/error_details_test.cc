// Reads errors as a stranger would: from the raw metadata, by the field numbers of google.rpc.

#include <gmock/gmock.h>
#include <google/protobuf/unknown_field_set.h>

#include <map>
#include <memory>
#include <string>

#include "server/testing/service_fixture.h"

namespace h2bem::server {
namespace {

using ::google::protobuf::UnknownField;

// The fields of a message that has each only once, by number. An integer is given in decimal.
std::map<int, std::string> FieldsOf(const std::string& bytes) {
  google::protobuf::UnknownFieldSet set;
  EXPECT_TRUE(set.ParseFromString(bytes));
  std::map<int, std::string> fields;
  for (int i = 0; i < set.field_count(); ++i) {
    const UnknownField& field = set.field(i);
    const bool is_integer = field.type() == UnknownField::TYPE_VARINT;
    const std::string value =
        is_integer ? std::to_string(field.varint()) : field.length_delimited();
    EXPECT_TRUE(fields.emplace(field.number(), value).second);
  }
  return fields;
}

struct Fault {
  std::string path = "none";
  std::string description;
  std::string message;
};

Fault FaultOf(const grpc::ClientContext& context, const grpc::Status& status) {
  EXPECT_FALSE(status.ok());
  const auto& metadata = context.GetServerTrailingMetadata();
  const auto found = metadata.find("grpc-status-details-bin");
  if (found == metadata.end()) return {};
  auto rich = FieldsOf({found->second.data(), found->second.size()});
  EXPECT_EQ(rich[1], std::to_string(status.error_code()));
  EXPECT_EQ(rich[2], status.error_message());
  auto any = FieldsOf(rich[3]);
  EXPECT_EQ(any[1], "type.googleapis.com/google.rpc.BadRequest");
  auto violation = FieldsOf(FieldsOf(any[2])[1]);
  return {violation[1], violation[2], rich[2]};
}

template <class Stub, class Request, class Response>
Fault Refusal(const std::unique_ptr<Stub>& stub,
              grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&, Response*),
              const Request& request) {
  grpc::ClientContext context;
  Response response;
  const grpc::Status status = ((*stub).*method)(&context, request, &response);
  return FaultOf(context, status);
}

using ErrorDetailsTest = ServiceFixture;

TEST_F(ErrorDetailsTest, ASpecsFaultHasItsFullPathAndItsMessage) {
  const auto refusal = [&](const auto& spoil) {
    v1::CreateOperatorRequest request;
    *request.mutable_spec() = SpecOnSphere(2);
    spoil(*request.mutable_spec());
    return Refusal(operators, &Operators::CreateOperator, request);
  };
  const Fault fault = refusal([](auto& spec) { spec.mutable_expert_options()->set_leaf_size(0); });
  EXPECT_EQ(fault.path, "spec.expert_options.leaf_size");
  EXPECT_EQ(fault.message, "expert_options.leaf_size is 0, but must be from 1 to 1024");
  EXPECT_EQ(fault.description, fault.message);
  EXPECT_EQ(refusal([](auto& spec) { spec.set_tolerance(1); }).path, "spec.tolerance");
  EXPECT_EQ(refusal([](auto& spec) { spec.clear_kind(); }).path, "spec.kind");
  EXPECT_EQ(refusal([](auto& spec) { spec.set_mesh("meshes/none"); }).path, "spec.mesh");
}

TEST_F(ErrorDetailsTest, AProblemsFaultHasItsIndices) {
  const auto path = [&](const auto& spoil) {
    v1::SolveRequest request;
    v1::Problem& problem = *request.mutable_problem();
    problem.set_mesh(SpecOnSphere(2).mesh());
    problem.set_condition(v1::Problem::CONDITION_DIRICHLET);
    for (int load = 0; load < 2; ++load) problem.add_loads()->add_data()->set_formula("1");
    spoil(request, *problem.mutable_loads(1)->mutable_data(0));
    return Refusal(problems, &Problems::EstimateSolve, request).path;
  };
  EXPECT_EQ(path([](auto&, auto& data) { data.set_formula("x +"); }),
            "problem.loads[1].data[0].formula");
  EXPECT_EQ(path([](auto&, auto& data) { data.mutable_wave()->mutable_plane_wave(); }),
            "problem.loads[1].data[0].wave.plane_wave");
  EXPECT_EQ(path([](auto&, auto& data) { data.set_group("lid"); }), "problem.loads[1].data");
  EXPECT_EQ(path([](auto& request, auto&) { request.add_wavenumbers()->set_real(1e9); }),
            "wavenumbers[0]");
  for (const double bad : {-1.0, 1e9}) {
    const auto spoil = [&](auto& request, auto&) {
      for (const double frequency : {1.0, bad}) request.add_frequencies(frequency);
    };
    EXPECT_EQ(path(spoil), "frequencies[1]");
  }
}

TEST_F(ErrorDetailsTest, APathStartsAtTheRequestOfItsOwnMethod) {
  v1::CreateMeshRequest create;
  EXPECT_EQ(Refusal(meshes, &Meshes::CreateMesh, create).path, "source");
  create.mutable_source()->mutable_arrays()->set_vertices("odd");
  EXPECT_EQ(Refusal(meshes, &Meshes::CreateMesh, create).path, "source.arrays.vertices");
  {
    v1::UploadMeshRequest upload;
    *upload.mutable_part() = create.source();
    upload.set_total_bytes(3);
    grpc::ClientContext context;
    v1::Mesh mesh;
    const auto writer = meshes->UploadMesh(&context, &mesh);
    writer->WriteLast(upload, {});
    EXPECT_EQ(FaultOf(context, writer->Finish()).path, "part.arrays.vertices");
  }
  v1::StreamProductsRequest product;
  product.mutable_start()->set_name(Assembled(SpecOnSphere(2)).name());
  EXPECT_EQ(Refusal(operators, &Operators::ApplyOperator, product.start()).path, "x_shape.length");
  grpc::ClientContext context;
  const auto stream = operators->StreamProducts(&context);
  stream->WriteLast(product, {});
  EXPECT_EQ(FaultOf(context, stream->Finish()).path, "start.x_shape.length");
}

TEST_F(ErrorDetailsTest, AFaultOfNoOneFieldHasNone) {
  v1::CreateMeshRequest request;
  // The triangle's corners are not among the vertices.
  request.mutable_source()->mutable_arrays()->set_vertices(std::string(24, 0));
  request.mutable_source()->mutable_arrays()->set_triangles(std::string(12, 1));
  EXPECT_EQ(Refusal(meshes, &Meshes::CreateMesh, request).path, "none");
}

TEST_F(ErrorDetailsTest, ALongMessageFitsAClientsMetadataAndStaysUtf8) {
  for (const std::string letters : {"abc", "%%%", "\u20ac", "abcdefgh\u20ac"}) {
    v1::CreateMeshRequest request;
    v1::MeshFile& file = *request.mutable_source()->mutable_file();
    file.set_content("no mesh");
    while (file.file_name().size() < 4000) *file.mutable_file_name() += letters;
    const Fault fault = Refusal(meshes, &Meshes::CreateMesh, request);
    EXPECT_EQ(fault.path, "source.file.content") << letters;
    for (const std::string& text : {fault.message, fault.description}) {
      EXPECT_THAT(text, testing::HasSubstr(" ... "));
      // Protobuf parses no string that is not UTF-8.
      file.set_file_name(text);
      EXPECT_TRUE(v1::MeshFile().ParseFromString(file.SerializeAsString()));
    }
  }
}

}  // namespace
}  // namespace h2bem::server
