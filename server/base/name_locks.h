#ifndef SERVER_BASE_NAME_LOCKS_H_
#define SERVER_BASE_NAME_LOCKS_H_

#include <condition_variable>
#include <mutex>
#include <set>
#include <string>
#include <utility>

namespace h2bem::server {

// A mutex for each name, so that a resource's file and its entry in memory change together.
class NameLocks {
 public:
  class Lock {
   public:
    Lock(NameLocks& locks, std::string name) : locks_(locks), name_(std::move(name)) {
      std::unique_lock lock(locks_.mutex_);
      locks_.released_.wait(lock, [this] { return locks_.held_.insert(name_).second; });
    }
    Lock(NameLocks& locks, std::string name, std::adopt_lock_t /*held*/)
        : locks_(locks), name_(std::move(name)) {}
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;
    ~Lock() {
      const std::scoped_lock lock(locks_.mutex_);
      locks_.held_.erase(name_);
      locks_.released_.notify_all();
    }

   private:
    NameLocks& locks_;
    std::string name_;
  };

  // Calls `work` under the name's lock, or returns false if that is taken. It never waits, so the
  // caller may hold another name's lock.
  template <class Work>
  bool TryWith(const std::string& name, const Work& work) {
    {
      const std::scoped_lock lock(mutex_);
      if (!held_.insert(name).second) return false;
    }
    const Lock adopted(*this, name, std::adopt_lock);
    return work();
  }

 private:
  std::mutex mutex_;
  std::condition_variable released_;
  std::set<std::string> held_;
};

}  // namespace h2bem::server

#endif  // SERVER_BASE_NAME_LOCKS_H_
