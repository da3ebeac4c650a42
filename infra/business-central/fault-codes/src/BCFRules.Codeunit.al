namespace BCDialer.FaultCodes;

using Microsoft.Service.Maintenance;

/// <summary>Refuses inactive codes on service documents, and the removal of synced codes.</summary>
codeunit 71601 "BCF Rules"
{
    Access = Internal;
    InherentEntitlements = X;
    InherentPermissions = X;

    procedure CheckArea(AreaCode: Code[10])
    var
        FaultArea: Record "Fault Area";
    begin
        if FaultArea.Get(AreaCode) then
            RefuseIfInactive(FaultArea."BCF Status", FaultArea.TableCaption(), FaultArea.Code);
    end;

    procedure CheckSymptom(Symptom: Code[10])
    var
        SymptomCode: Record "Symptom Code";
    begin
        if SymptomCode.Get(Symptom) then
            RefuseIfInactive(SymptomCode."BCF Status", SymptomCode.TableCaption(), SymptomCode.Code);
    end;

    procedure CheckFault(AreaCode: Code[10]; Symptom: Code[10]; Fault: Code[10])
    var
        FaultCode: Record "Fault Code";
    begin
        if FaultCode.Get(AreaCode, Symptom, Fault) then
            RefuseIfInactive(FaultCode."BCF Status", FaultCode.TableCaption(), FaultCode.Code);
    end;

    procedure CheckResolution(Resolution: Code[10])
    var
        ResolutionCode: Record "Resolution Code";
    begin
        if ResolutionCode.Get(Resolution) then
            RefuseIfInactive(ResolutionCode."BCF Status", ResolutionCode.TableCaption(), ResolutionCode.Code);
    end;

    procedure RefuseIfSynced(FaqId: Text)
    begin
        if FaqId <> '' then
            Error(SyncedErr);
    end;

    // The relationships page copies its codes to the document without validating them.
    [EventSubscriber(ObjectType::Page, Page::"Fault/Resol. Cod. Relationship", OnUpdateOriginalRecordOnBeforeServItemLineModify, '', false, false)]
    local procedure CheckChoiceForServiceItemLine(FaultResolCodRelationship: Record "Fault/Resol. Cod. Relationship")
    begin
        CheckRelationship(FaultResolCodRelationship);
    end;

    [EventSubscriber(ObjectType::Page, Page::"Fault/Resol. Cod. Relationship", OnUpdateOriginalRecordOnBeforeServInvLineModify, '', false, false)]
    local procedure CheckChoiceForServiceLine(FaultResolCodRelationship: Record "Fault/Resol. Cod. Relationship")
    begin
        CheckRelationship(FaultResolCodRelationship);
    end;

    local procedure CheckRelationship(FaultResolution: Record "Fault/Resol. Cod. Relationship")
    begin
        RefuseIfInactive(FaultResolution."BCF Status", FaultResolution.TableCaption(), FaultResolution."Fault Code");
        CheckArea(FaultResolution."Fault Area Code");
        CheckSymptom(FaultResolution."Symptom Code");
        CheckFault(FaultResolution."Fault Area Code", FaultResolution."Symptom Code", FaultResolution."Fault Code");
        CheckResolution(FaultResolution."Resolution Code");
    end;

    local procedure RefuseIfInactive(Status: Enum "BCF Status"; TableCaption: Text; Value: Code[10])
    begin
        if Status = Status::Inactive then
            Error(InactiveErr, TableCaption, Value);
    end;

    var
        InactiveErr: Label '%1 %2 is inactive, because it is not in the FAQ. Choose an active one.', Comment = '%1 is a table caption, %2 a code.';
        SyncedErr: Label 'This code comes from the FAQ, and cannot be deleted or renamed. Remove it from the FAQ, and the next sync makes it inactive.';
}
