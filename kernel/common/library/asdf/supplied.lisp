;;; Systems that come with Scute, and win over any on the card.
;;;
;;; Besides ASDF itself, these are libraries that only hide the differences between Lisps. Many
;;; others need them, and the usual copies refuse a Lisp that they have not heard of.

(defun supplied-system (name)
  (let ((version (cond ((member name '("asdf" "uiop") :test #'string=) (asdf:asdf-version))
                       ((string= name "trivial-gray-streams") (supply-gray-streams) "2.0")
                       ((string= name "trivial-features") (supply-features) "1.0"))))
    (and version (define-system name (list :version version) nil))))

(defun supply-gray-streams ()
  (unless (find-package "TRIVIAL-GRAY-STREAMS")
    (let* ((package (make-package "TRIVIAL-GRAY-STREAMS" :use '("CL" "GRAY")))
           (mixin (intern "TRIVIAL-GRAY-STREAM-MIXIN" package)))
      (define-asdf-class mixin nil)
      (export mixin package)
      (do-external-symbols (symbol "GRAY") (export symbol package)))))

(defun supply-features ()
  (dolist (feature '(:arm64 :64-bit :little-endian)) (pushnew feature *features*)))
