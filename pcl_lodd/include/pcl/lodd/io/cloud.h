#pragma once

#include <pcl/lodd/color.h>
#include <pcl/lodd/io/errors.h>
#include <pcl/lodd/matrix.h>

#include <memory>

namespace pcl::lodd::detail {
struct Access;
struct Cloud;
}  // namespace pcl::lodd::detail

namespace pcl::lodd::io {

/** \brief A view of one named value of every point. It owns no data. */
struct Field {
  /** Signed, unsigned or floating-point, and the number of bits. */
  enum class Type { i8, u8, i16, u16, i32, u32, f32, f64, i64, u64 };

  /** As the file has it. */
  std::string name;
  /** Of each value. */
  Type type = Type::f32;
  /** The first point's values. */
  const void* data = nullptr;
  /** The number of values in each point. */
  std::size_t count = 1;
  /** Whether each point holds a string of up to `count` bytes, padded with zeros. */
  bool text = false;
  /** Bytes from one point to the next; 0 if nothing lies between them. */
  std::size_t stride = 0;

  /** \param row a point
   * \return its first value
   */
  double value(std::size_t row) const;
};

/** \brief What a cloud holds besides its fields. */
struct Metadata {
  /** The fields that are the coordinates: two or more. */
  std::vector<std::string> axes = {"x", "y", "z"};
  /** The sensor's position, and then its orientation as a quaternion w x y z. */
  std::array<double, 7> viewpoint = {0, 0, 0, 1, 0, 0, 0};
  /** Points in each row of an organised cloud; 0 for an unorganised one. */
  int width = 0;
  /** The coordinate system as WKT, or empty. */
  std::string crs = {};
  /** A LAS or LAZ file without its points. It is written again while it states `crs`. */
  std::string las_header = {};
  /** Only points of these LAS classes take part. Empty means all. */
  std::vector<int> classes = {};
  /** Only the first return of each pulse takes part. */
  bool first_returns = false;
  /** For a mesh whose vertices cannot stand for its faces, a sentence that says so. */
  std::string too_sparse = {};
  /** A mesh's triangles, as rows. What they cover is no hole. */
  std::vector<std::array<std::uint32_t, 3>> faces = {};
};

/** \brief A point cloud or a table, with every field at its file's own precision. Copies are cheap,
 * since they share the data until one of them changes. */
class Cloud {
 public:
  /** \brief Copies points from memory.
   * \param size the number of points
   * \param fields their values
   * \param metadata the coordinates' names, and all else
   * \throws std::invalid_argument if the metadata does not fit the fields.
   */
  Cloud(std::size_t size, const std::vector<Field>& fields, const Metadata& metadata = {});

  /** \return the number of points */
  std::size_t size() const;
  /** \return views of all fields, which are valid until this cloud changes or ends */
  std::vector<Field> fields() const;
  /** \return all but the fields */
  Metadata metadata() const;
  /** \return a row of coordinates for each point; NaN if it takes no part, or LAS withholds it */
  Matrix<double> points() const;
  /** \return each point's colour, however the file stores it; empty if there is none */
  std::vector<Rgb> colors() const;

  /** \param rows the points to keep
   * \return those points, unorganised
   * \throws std::invalid_argument for a row that the cloud lacks.
   */
  Cloud select(const std::vector<int>& rows) const;

  /** \brief Copies a field in, after the others and in place of any that has its name.
   * \param field values for size() points
   */
  void setField(const Field& field);

 private:
  friend struct detail::Access;
  Cloud() = default;

  std::shared_ptr<detail::Cloud> data_;
};

/** \brief How a file is read. */
struct ReadOptions {
  /** The coordinate columns, by name or by number from 1, with commas between them; or "all".
   * Empty takes x, y and z, or else a table's first three. */
  std::string columns = {};
  /** As in Metadata. */
  std::vector<int> classes = {};
  /** As in Metadata. */
  bool first_returns = false;
  /** Above 0, the cloud is this many points, drawn evenly from a mesh's faces and the same in
   * every run, in place of its vertices. It is an error if the file has no faces. */
  std::size_t sample = 0;
  /** Turns PCL's packed `rgb` or `rgba` into the fields red, green, blue and alpha. */
  bool unpack_color = false;
  /** Takes the warnings. */
  WarningHandler warn = nullptr;
};

/** \brief Reads a cloud, a mesh or a table.
 * \param path a file in any of inputFormats()
 * \param options which columns and points to use
 * \return its points
 * \throws FileError
 */
Cloud read(const std::string& path, const ReadOptions& options = {});

/** \return the names of the formats that are read, for a help text */
std::vector<std::string> inputFormats();

}  // namespace pcl::lodd::io
