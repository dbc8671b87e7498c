#include "flow/krylov.h"

#include <BelosLinearProblem.hpp>
#include <BelosPseudoBlockGmresSolMgr.hpp>
#include <BelosTpetraAdapter.hpp>
#include <Ifpack2_Experimental_RBILUK.hpp>
#include <Teuchos_DefaultSerialComm.hpp>
#include <Tpetra_BlockCrsMatrix.hpp>
#include <Tpetra_CrsGraph.hpp>

#include "flow/ordering.h"

namespace curvale::flow {
namespace {

using Teuchos::RCP;
using Map = Tpetra::Map<>;
using Vectors = Tpetra::MultiVector<double>;
using Operator = Tpetra::Operator<double>;
using Matrix = Tpetra::BlockCrsMatrix<double>;

/// The view must outlive it.
template <class View>
auto as_eigen(const View& view) {
  using Plain = std::conditional_t<std::is_const_v<typename View::value_type>,
                                   const Eigen::VectorXd, Eigen::VectorXd>;
  return Eigen::Map<Plain>(view.data(), static_cast<Eigen::Index>(view.extent(0)));
}

RCP<const Map> serial_map(std::size_t size) {
  return Teuchos::rcp(new Map(size, 0, Teuchos::rcp(new Teuchos::SerialComm<int>())));
}

/// A function as Belos wants it. It asks only for plain products with one vector.
class FunctionOperator : public Operator {
 public:
  FunctionOperator(const RCP<const Map>& map, KrylovSolver::Product product)
      : map_(map), product_(std::move(product)) {}

  RCP<const Map> getDomainMap() const override { return map_; }
  RCP<const Map> getRangeMap() const override { return map_; }

  void apply(const Vectors& in, Vectors& out, Teuchos::ETransp /*mode*/, double /*alpha*/,
             double /*beta*/) const override {
    const auto from = in.getLocalViewHost(Tpetra::Access::ReadOnly);
    const auto to = out.getLocalViewHost(Tpetra::Access::OverwriteAll);
    product_(as_eigen(from), as_eigen(to));
    if (!as_eigen(to).allFinite()) throw KrylovSolver::Breakdown("a product is not finite");
  }

 private:
  RCP<const Map> map_;
  KrylovSolver::Product product_;
};

/// Gives up the memory of `matrix` row by row.
RCP<Matrix> reordered(BlockMatrix& matrix, const std::vector<int>& order) {
  std::vector<int> places(order.size());
  std::size_t widest = 0;
  for (int place = 0; place < std::ssize(order); ++place) {
    places[order[place]] = place;
    widest = std::max(widest, matrix.rows[place].cells.size());
  }
  const auto columns_at = [&](int place) {
    std::vector<int> columns = matrix.rows[order[place]].cells;
    for (int& column : columns) column = places[column];
    return columns;
  };
  const RCP<const Map> cells = serial_map(order.size());
  Tpetra::CrsGraph<> graph(cells, cells, widest);
  for (int place = 0; place < std::ssize(order); ++place)
    graph.insertLocalIndices(place, columns_at(place));
  graph.fillComplete();

  const int size = matrix.block_size;
  RCP<Matrix> result = Teuchos::rcp(new Matrix(graph, size));
  for (int place = 0; place < std::ssize(order); ++place) {
    Eigen::MatrixXd blocks = std::move(matrix.rows[order[place]].blocks);
    // Tpetra has each block by rows.
    for (int column = 0; column < blocks.cols(); column += size)
      blocks.middleCols(column, size).transposeInPlace();
    const std::vector<int> columns = columns_at(place);
    result->replaceLocalValues(place, columns.data(), blocks.data(),
                               static_cast<int>(columns.size()));
  }
  return result;
}

}  // namespace

struct KrylovSolver::Parts {
  explicit Parts(BlockMatrix& matrix)
      : size(matrix.block_size),
        order(order_of_least_fill(matrix)),
        blocks(reordered(matrix, order)),
        factors(RCP<const Matrix>(blocks)),
        given(blocks->getRangeMap(), 1),
        found(blocks->getDomainMap(), 1) {
    Teuchos::ParameterList options;
    options.set("fact: iluk level-of-fill", 0);
    factors.setParameters(options);
    factors.initialize();
    try {
      factors.compute();
    } catch (const std::runtime_error& error) {
      throw Breakdown(error.what());
    }
  }

  void precondition(const Eigen::Ref<const Eigen::VectorXd>& in, Eigen::Ref<Eigen::VectorXd> out) {
    {
      const auto view = given.getLocalViewHost(Tpetra::Access::OverwriteAll);
      for (int place = 0; place < std::ssize(order); ++place)
        as_eigen(view).segment(size * place, size) = in.segment(size * order[place], size);
    }
    factors.apply(given, found);
    const auto view = found.getLocalViewHost(Tpetra::Access::ReadOnly);
    for (int place = 0; place < std::ssize(order); ++place)
      out.segment(size * order[place], size) = as_eigen(view).segment(size * place, size);
  }

  Eigen::Index size;
  std::vector<int> order;
  RCP<Matrix> blocks;
  Ifpack2::Experimental::RBILUK<Tpetra::RowMatrix<double>> factors;
  Vectors given;
  Vectors found;
};

KrylovSolver::KrylovSolver(BlockMatrix matrix, std::unique_ptr<CoarseSolver> coarse)
    : parts_(std::make_unique<Parts>(matrix)), coarse_(std::move(coarse)) {}

KrylovSolver::~KrylovSolver() = default;

auto KrylovSolver::solve(const Product& product, const Eigen::VectorXd& right_side,
                         double reduction, int most_iterations) const -> Outcome {
  const RCP<const Map> map = parts_->blocks->getDomainMap();
  const auto solution = Teuchos::rcp(new Vectors(map, 1));
  const auto given = Teuchos::rcp(new Vectors(map, 1));
  as_eigen(given->getLocalViewHost(Tpetra::Access::OverwriteAll)) = right_side;

  using Problem = Belos::LinearProblem<double, Vectors, Operator>;
  const auto problem =
      Teuchos::rcp(new Problem(Teuchos::rcp(new FunctionOperator(map, product)), solution, given));
  // From the right, so that the residual is the true one.
  problem->setRightPrec(Teuchos::rcp(new FunctionOperator(map, [&](const auto& in, auto out) {
    if (!coarse_) return parts_->precondition(in, out);
    Eigen::VectorXd rest = in;
    const Eigen::VectorXd smooth = coarse_->solve(rest);
    parts_->precondition(rest, out);
    out += smooth;
  })));
  problem->setProblem();

  const auto options = Teuchos::parameterList();
  options->set("Convergence Tolerance", reduction)
      .set("Maximum Iterations", most_iterations)
      .set("Num Blocks", std::min<int>(most_iterations, right_side.size()))
      .set("Maximum Restarts", 0)
      .set("Orthogonalization", "DGKS");
  Belos::PseudoBlockGmresSolMgr<double, Vectors, Operator> gmres(problem, options);
  bool converged = false;
  try {
    converged = gmres.solve() == Belos::Converged;
  } catch (const Belos::BelosError& error) {
    throw Breakdown(error.what());
  }
  return {.solution = as_eigen(solution->getLocalViewHost(Tpetra::Access::ReadOnly)),
          .iterations = gmres.getNumIters(),
          .converged = converged};
}

}  // namespace curvale::flow
