namespace BCDialer.FaultCodes;

using Microsoft.Service.Document;
using Microsoft.Service.Maintenance;

/// <summary>The lookups of a service document's line: active codes that fit the line's other codes and its item group.</summary>
codeunit 71602 "BCF Lookups"
{
    Access = Internal;
    InherentEntitlements = X;
    InherentPermissions = X;

    procedure SetLine(ServiceItemLine: Record "Service Item Line")
    begin
        LineArea := ServiceItemLine."Fault Area Code";
        LineSymptom := ServiceItemLine."Symptom Code";
        LineFault := ServiceItemLine."Fault Code";
        LineGroup := ServiceItemLine."Service Item Group Code";
    end;

    procedure SetLine(ServiceLine: Record "Service Line")
    var
        ServiceItemLine: Record "Service Item Line";
    begin
        LineArea := ServiceLine."Fault Area Code";
        LineSymptom := ServiceLine."Symptom Code";
        LineFault := ServiceLine."Fault Code";
        LineGroup := '';
        if ServiceItemLine.Get(ServiceLine."Document Type", ServiceLine."Document No.", ServiceLine."Service Item Line No.") then
            LineGroup := ServiceItemLine."Service Item Group Code";
    end;

    procedure LookUpArea(var Chosen: Text): Boolean
    var
        FaultArea: Record "Fault Area";
    begin
        FaultArea.FilterGroup(2);
        FaultArea.SetRange("BCF Status", Enum::"BCF Status"::Active);
        FaultArea.FilterGroup(0);
        if FaultArea.FindSet() then
            repeat
                FaultArea.Mark(FitsGroup(FaultArea.Code));
            until FaultArea.Next() = 0;
        FaultArea.MarkedOnly(true);
        if FaultArea.FindFirst() then;
        if Page.RunModal(Page::"Fault Areas", FaultArea) <> Action::LookupOK then
            exit(false);
        Chosen := FaultArea.Code;
        exit(true);
    end;

    procedure LookUpSymptom(var Chosen: Text): Boolean
    var
        AreaSymptom: Record "BCF Area Symptom";
        SymptomCode: Record "Symptom Code";
    begin
        // Before the first sync there are no relationships, and every symptom is offered.
        if not AreaSymptom.IsEmpty() then begin
            AreaSymptom.SetRange("BCF Status", Enum::"BCF Status"::Active);
            if LineArea <> '' then
                AreaSymptom.SetRange("Fault Area Code", LineArea);
            if LineGroup <> '' then
                AreaSymptom.SetFilter("Service Item Group Code", '%1|%2', '', LineGroup);
            if AreaSymptom.FindSet() then
                repeat
                    if SymptomCode.Get(AreaSymptom."Symptom Code") then
                        SymptomCode.Mark(true);
                until AreaSymptom.Next() = 0;
            SymptomCode.MarkedOnly(true);
        end;
        SymptomCode.FilterGroup(2);
        SymptomCode.SetRange("BCF Status", Enum::"BCF Status"::Active);
        SymptomCode.FilterGroup(0);
        if SymptomCode.FindFirst() then;
        if Page.RunModal(Page::"Symptom Codes", SymptomCode) <> Action::LookupOK then
            exit(false);
        Chosen := SymptomCode.Code;
        exit(true);
    end;

    procedure LookUpFault(var Chosen: Text): Boolean
    var
        FaultCode: Record "Fault Code";
    begin
        FaultCode.FilterGroup(2);
        FaultCode.SetRange("BCF Status", Enum::"BCF Status"::Active);
        FaultCode.SetRange("Fault Area Code", LineArea);
        FaultCode.SetRange("Symptom Code", LineSymptom);
        FaultCode.FilterGroup(0);
        // Nothing is marked, so an area of another group offers no faults.
        FaultCode.MarkedOnly(not FitsGroup(LineArea));
        if Page.RunModal(Page::"Fault Codes", FaultCode) <> Action::LookupOK then
            exit(false);
        Chosen := FaultCode.Code;
        exit(true);
    end;

    procedure LookUpResolution(var Chosen: Text): Boolean
    var
        FaultResolution: Record "Fault/Resol. Cod. Relationship";
        ResolutionCode: Record "Resolution Code";
    begin
        FaultResolution.SetRange("BCF Status", Enum::"BCF Status"::Active);
        FaultResolution.SetFilter("BCF FAQ Id", '<>%1', '');
        if LineArea <> '' then
            FaultResolution.SetRange("Fault Area Code", LineArea);
        if LineSymptom <> '' then
            FaultResolution.SetRange("Symptom Code", LineSymptom);
        if LineFault <> '' then
            FaultResolution.SetRange("Fault Code", LineFault);
        // Where the FAQ names no resolution, every active one is offered.
        if not FaultResolution.IsEmpty() then begin
            if LineGroup <> '' then
                FaultResolution.SetFilter("Service Item Group Code", '%1|%2', '', LineGroup);
            if FaultResolution.FindSet() then
                repeat
                    if ResolutionCode.Get(FaultResolution."Resolution Code") then
                        ResolutionCode.Mark(true);
                until FaultResolution.Next() = 0;
            ResolutionCode.MarkedOnly(true);
        end;
        ResolutionCode.FilterGroup(2);
        ResolutionCode.SetRange("BCF Status", Enum::"BCF Status"::Active);
        ResolutionCode.FilterGroup(0);
        if ResolutionCode.FindFirst() then;
        if Page.RunModal(Page::"Resolution Codes", ResolutionCode) <> Action::LookupOK then
            exit(false);
        Chosen := ResolutionCode.Code;
        exit(true);
    end;

    /// <summary>An area fits unless all its relationships are for other groups.</summary>
    local procedure FitsGroup(AreaCode: Code[10]): Boolean
    var
        AreaSymptom: Record "BCF Area Symptom";
    begin
        AreaSymptom.SetRange("Fault Area Code", AreaCode);
        AreaSymptom.SetRange("BCF Status", Enum::"BCF Status"::Active);
        if (LineGroup = '') or AreaSymptom.IsEmpty() then
            exit(true);
        AreaSymptom.SetFilter("Service Item Group Code", '%1|%2', '', LineGroup);
        exit(not AreaSymptom.IsEmpty());
    end;

    var
        LineArea: Code[10];
        LineSymptom: Code[10];
        LineFault: Code[10];
        LineGroup: Code[10];
}
