% The profiler's macro.

%% (profile form)
%% Runs a form and lists where its time went, hottest first, even if Ctrl-C stops it. A
%% primitive's share includes any garbage collection that it set off.
%% (profile (length (explode (expt 3 50000))))
(dm profile (form)
  `(progn (start_profile)
          (unwind!-protect ,@(operands form 1 1) (report_profile))))
