#include "algebra/multigrid.h"

#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_MultiVector.h>
#include <ml_MultiLevelPreconditioner.h>

#include <mutex>
#include <stdexcept>
#include <vector>

namespace curvale {
namespace {

/// ML keeps global state, so two simulations in one process must take turns.
std::mutex turn;

std::vector<int> row_lengths(const SparseRows& matrix) {
  std::vector<int> lengths(matrix.size);
  for (int i = 0; i < matrix.size; ++i) lengths[i] = matrix.starts[i + 1] - matrix.starts[i];
  return lengths;
}

Teuchos::ParameterList parameters() {
  Teuchos::ParameterList list;
  list.set("ML output", 0);
  list.set("ML validate parameter list", false);
  list.set("max levels", 10);
  list.set("aggregation: type", "Uncoupled");
  // The other estimates start from random vectors, and a resumed run would differ.
  list.set("eigen-analysis: type", "Anorm");
  list.set("smoother: type", "ML symmetric Gauss-Seidel");
  list.set("smoother: sweeps", 1);
  list.set("smoother: damping factor", 1.0);
  list.set("smoother: pre or post", "both");
  list.set("coarse: type", "Amesos-KLU");
  list.set("coarse: max size", 200);
  return list;
}

}  // namespace

struct Multigrid::Levels {
  explicit Levels(const SparseRows& rows)
      : map(rows.size, 0, communicator), matrix(Copy, map, map, row_lengths(rows).data(), true) {
    for (int i = 0; i < rows.size; ++i) {
      const int start = rows.starts[i];
      matrix.InsertMyValues(i, rows.starts[i + 1] - start, rows.values + start,
                            rows.columns + start);
    }
    matrix.FillComplete();
    hierarchy = std::make_unique<ML_Epetra::MultiLevelPreconditioner>(matrix, parameters());
    if (hierarchy->IsPreconditionerComputed() == 0)
      throw std::runtime_error("the multigrid set-up failed");
  }

  Epetra_MpiComm communicator{MPI_COMM_SELF};  // ML fails on Epetra_SerialComm.
  Epetra_Map map;
  Epetra_CrsMatrix matrix;
  std::unique_ptr<ML_Epetra::MultiLevelPreconditioner> hierarchy;
};

Multigrid::Multigrid(const SparseRows& matrix) {
  const std::scoped_lock lock(turn);
  levels_ = std::make_unique<Levels>(matrix);
}

Multigrid::~Multigrid() {
  const std::scoped_lock lock(turn);
  levels_.reset();
}

void Multigrid::cycle(const double* sides, double* solutions, int count) const {
  const std::scoped_lock lock(turn);
  const Epetra_Map& map = levels_->map;
  const Epetra_MultiVector in(View, map, const_cast<double*>(sides), map.NumMyElements(), count);
  Epetra_MultiVector out(View, map, solutions, map.NumMyElements(), count);
  levels_->hierarchy->ApplyInverse(in, out);
}

}  // namespace curvale
