# Builds $(BUILD)/VARIANT/PROGRAM, for example build/ieee32/main1. See README.md.

FC = gfortran
BUILD = build
# Folders to search for each routine's file before ours.
SOURCES =
# For `make program`: your own main program's files, and the variant to build it in.
MAIN =
VARIANT = ieee64

# No optimisation and no fused multiply-add: every operation rounds once, in the order written.
FLAGS = -std=legacy -O0 -ffp-contract=off -fno-frontend-optimize -ffpe-summary=none
DOUBLE = -fdefault-real-8 -fdefault-double-8 -Wno-align-commons
CHECKS = -g -fcheck=bounds,do,mem -finit-real=snan -finit-integer=-99999999 -finit-character=63

FLAGS_ieee32 =
FLAGS_ieee64 = $(DOUBLE)
FLAGS_ieee32-checked = $(CHECKS)
FLAGS_ieee64-checked = $(DOUBLE) $(CHECKS)
VARIANTS = ieee32 ieee64 ieee32-checked ieee64-checked

RUNTIME = runtime alog startup
BOXJEN = bjdiff bjstat bjres bjplot
IMSL = linv2f linv3f eigrf mdch dsolve
OBJECTS_main1 = main1 $(BOXJEN)
OBJECTS_main2 = main2 bjmasr bjarma $(BOXJEN)
OBJECTS_macorr = macorr_main macorr mpartl mprod3 msub3 mtra3 madd3 cananal mmult $(IMSL)
OBJECTS_forcst = forcst_main forcst mprod31
LIBRARIES_macorr = -llapack -lblas
ROUTINES = $(filter-out main1 main2 macorr_main forcst_main,\
	$(sort $(foreach p,$(PROGRAMS),$(OBJECTS_$(p)))))
PROGRAMS = main1 main2 macorr forcst

vpath %.f $(SOURCES) boxjen booker imsl runtime
vpath %.c runtime

all: $(foreach v,$(VARIANTS),$(foreach p,$(PROGRAMS),$(BUILD)/$(v)/$(p)))

define VARIANT_RULES
$(BUILD)/$(1)/%.o: %.f Makefile
	@mkdir -p $$(@D)
	$$(FC) $$(FLAGS) $$(FLAGS_$(1)) -c $$< -o $$@
$(BUILD)/$(1)/%.o: %.c Makefile
	@mkdir -p $$(@D)
	$$(FC) -c $$< -o $$@
$(BUILD)/$(1)/libroutines.a: $(patsubst %,$(BUILD)/$(1)/%.o,$(ROUTINES) runtime alog)
	$$(AR) rcs $$@ $$^
endef

define PROGRAM_RULE
$(BUILD)/$(1)/$(2): $(patsubst %,$(BUILD)/$(1)/%.o,$(OBJECTS_$(2)) $(RUNTIME))
	$$(FC) $$^ $(LIBRARIES_$(2)) -o $$@
endef

$(foreach v,$(VARIANTS),$(eval $(call VARIANT_RULES,$(v))))
$(foreach v,$(VARIANTS),$(foreach p,$(PROGRAMS),$(eval $(call PROGRAM_RULE,$(v),$(p)))))

# MAIN is named from where make was started. Its own copy of a routine wins over the library's.
# Its locals keep their values between calls, as they did.
OWN = $(abspath $(BUILD))/$(VARIANT)/own/$(basename $(notdir $(firstword $(MAIN))))
program: $(BUILD)/$(VARIANT)/startup.o $(BUILD)/$(VARIANT)/libroutines.a
	@mkdir -p "$(dir $(OWN))"
	cd "$(PWD)" && $(FC) $(FLAGS) $(FLAGS_$(VARIANT)) -fno-automatic $(MAIN) \
		$(foreach f,$^,"$(abspath $(f))") $(LIBRARIES_macorr) -o "$(OWN)"
	@echo "Built $(OWN)"

ifneq ($(filter program,$(MAKECMDGOALS)),)
ifeq ($(MAIN),)
$(error Name your main program, as in: make -C fortran_ref program MAIN=mine.f)
endif
ifeq ($(filter $(VARIANT),$(VARIANTS)),)
$(error VARIANT is "$(VARIANT)". Choose from $(VARIANTS))
endif
endif

clean:
	rm -rf $(BUILD)

.PHONY: all program clean
